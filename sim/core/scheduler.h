/*
 * The event queue and its clock. Timers due at the same time fire in the order they were started.
 * A simulation jumps from timer to timer with scheduler_step(); sim/host moves the same clock
 * along with the real one.
 */
#ifndef SIM_CORE_SCHEDULER_H
#define SIM_CORE_SCHEDULER_H

#include <stdbool.h>

#include "sim/core/clock.h"
#include "sim/core/memory.h"

/* Embed it, set `fire`, and recover the owner with CONTAINER_OF. */
struct timer {
    void (*fire)(struct timer *timer);
    size_t position; /* in the heap, plus one; 0 while idle */
};

struct scheduler_entry {
    sim_time due;
    uint64_t order;
    struct timer *timer;
};

/* All zeroes is an empty queue at time 0. */
struct scheduler {
    sim_time now;
    uint64_t started;
    VECTOR(struct scheduler_entry) heap;
};

/* Starts or restarts a timer. A time in the past means now. */
void timer_start(struct scheduler *scheduler, struct timer *timer, sim_time due);
void timer_cancel(struct scheduler *scheduler, struct timer *timer); /* idle is fine */
sim_time timer_due(const struct scheduler *scheduler, const struct timer *timer);

sim_time scheduler_next(const struct scheduler *scheduler); /* TIME_NEVER if empty */

/* Moves the clock to the earliest timer and fires it. False if there is none. */
bool scheduler_step(struct scheduler *scheduler);

/* Fires everything due up to `time`, and leaves the clock there. */
void scheduler_run_until(struct scheduler *scheduler, sim_time time);
void scheduler_free(struct scheduler *scheduler);

#endif
