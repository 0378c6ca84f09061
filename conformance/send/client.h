/*
 * One session in real time, for a caller that asks and waits. Messages are queued as they come and
 * taken one by one, so what the caller sees does not depend on how they were split or merged.
 */
#ifndef CONFORMANCE_SEND_CLIENT_H
#define CONFORMANCE_SEND_CLIENT_H

#include "sim/agent/agent_link.h"
#include "sim/host/loop.h"
#include "sim/wire/simco3.h"

/* Zero it and set the first three fields. */
struct client {
    struct host_loop *loop;
    sim_time timeout; /* for the connection, and for each reply */
    void (*notified)(struct client *client, struct span frame);

    bool open;             /* the session is established, and has not ended */
    bool terminated;       /* by AST */
    struct buffer failure; /* why it cannot go on; empty until then */
    struct buffer frame;   /* the message taken last */
    struct simco3_message message;

    struct agent_link agent;
    struct list inbox;
    struct buffer closing_cause;
    struct timer deadline;
};

/*
 * These two are true if a reply came, positive or negative. It is in `frame` and `message` until
 * the next call. client_establish() answers an SA reply on its way.
 */
bool client_establish(struct client *client, struct dialer *dialer,
                      const struct credentials *credentials);
bool client_ask(struct client *client, struct simco3_message *request);

/* Hands on notifications until a limit (0 is none), an interruption or the session's end. */
void client_watch(struct client *client, sim_time duration, uint32_t events);
/* Hands on those that have come, without waiting. */
void client_catch_up(struct client *client);

/* Ends an open session with ST. False if the middlebox did not confirm that. */
bool client_end(struct client *client);
void client_free(struct client *client);

#endif
