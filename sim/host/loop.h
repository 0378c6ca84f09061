/* The real clock: an event loop that moves a scheduler along with it. */
#ifndef SIM_HOST_LOOP_H
#define SIM_HOST_LOOP_H

#include "sim/core/list.h"
#include "sim/core/scheduler.h"

struct event_base;
struct event;

struct host_loop {
    struct scheduler scheduler;
    struct event_base *base;
    struct event *alarm, *signals[3];
    sim_time origin, alarm_time;
    unsigned interruptions; /* how often SIGINT or SIGTERM came */
    bool prodded;           /* SIGUSR1 came; whoever acts on it clears it */
    struct list sockets;    /* of tcp.c */
};

/* Takes over SIGINT, SIGTERM and SIGUSR1, and ignores SIGPIPE. */
bool host_loop_init(struct host_loop *loop);
void host_loop_free(struct host_loop *loop);

/* Waits for the next input, signal or timer, and handles it. Input goes before timers. */
void host_loop_step(struct host_loop *loop);

/* Handles what has come, without waiting. */
void host_loop_poll(struct host_loop *loop);

/* Brings the scheduler's clock up to date; for input handlers. */
void host_loop_sync(struct host_loop *loop);

/* The real clock, from an arbitrary start. */
sim_time host_now(void);

/* The time of day in UTC, as in RFC 3339. SOURCE_DATE_EPOCH, if set, stands in for it. */
void host_date(char *text, size_t size);

/* Unguessable bytes, from the operating system. */
void host_random(uint8_t *bytes, size_t size);

#endif
