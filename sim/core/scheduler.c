#include "sim/core/scheduler.h"

#include <stdlib.h>

/* A four-way heap is half as deep as a binary one, and siblings lie side by side. */
enum { ARITY = 4 };

static bool earlier(const struct scheduler_entry *a, const struct scheduler_entry *b)
{
    return a->due != b->due ? a->due < b->due : a->order < b->order;
}

static void place(struct scheduler *scheduler, size_t index, struct scheduler_entry entry)
{
    scheduler->heap.items[index] = entry;
    entry.timer->position = index + 1;
}

/* Puts `entry` into the hole at `index` and restores the heap order. */
static void sift(struct scheduler *scheduler, size_t index, struct scheduler_entry entry)
{
    struct scheduler_entry *heap = scheduler->heap.items;
    while (index > 0 && earlier(&entry, &heap[(index - 1) / ARITY])) {
        place(scheduler, index, heap[(index - 1) / ARITY]);
        index = (index - 1) / ARITY;
    }
    while (index * ARITY + 1 < scheduler->heap.count) {
        size_t best = index * ARITY + 1;
        size_t end = MIN_OF(best + ARITY, scheduler->heap.count);
        for (size_t child = best + 1; child < end; child++)
            if (earlier(&heap[child], &heap[best]))
                best = child;
        if (!earlier(&heap[best], &entry))
            break;
        place(scheduler, index, heap[best]);
        index = best;
    }
    place(scheduler, index, entry);
}

void timer_start(struct scheduler *scheduler, struct timer *timer, sim_time due)
{
    struct scheduler_entry entry = {MAX_OF(due, scheduler->now), scheduler->started++, timer};
    if (!timer->position) {
        *VECTOR_PUSH(scheduler->heap) = entry;
        timer->position = scheduler->heap.count;
    }
    sift(scheduler, timer->position - 1, entry);
}

void timer_cancel(struct scheduler *scheduler, struct timer *timer)
{
    if (!timer->position)
        return;
    size_t index = timer->position - 1;
    timer->position = 0;
    if (index < --scheduler->heap.count)
        sift(scheduler, index, scheduler->heap.items[scheduler->heap.count]);
}

sim_time timer_due(const struct scheduler *scheduler, const struct timer *timer)
{
    return timer->position ? scheduler->heap.items[timer->position - 1].due : TIME_NEVER;
}

sim_time scheduler_next(const struct scheduler *scheduler)
{
    return scheduler->heap.count ? scheduler->heap.items[0].due : TIME_NEVER;
}

bool scheduler_step(struct scheduler *scheduler)
{
    if (!scheduler->heap.count)
        return false;
    struct scheduler_entry entry = scheduler->heap.items[0];
    scheduler->now = MAX_OF(scheduler->now, entry.due);
    timer_cancel(scheduler, entry.timer);
    entry.timer->fire(entry.timer);
    return true;
}

void scheduler_run_until(struct scheduler *scheduler, sim_time time)
{
    while (scheduler->heap.count && scheduler_next(scheduler) <= time)
        scheduler_step(scheduler);
    scheduler->now = MAX_OF(scheduler->now, time);
}

void scheduler_free(struct scheduler *scheduler)
{
    free(scheduler->heap.items);
    *scheduler = (struct scheduler){0};
}
