/*
 * A hierarchical timing wheel without a tick (Varghese and Lauck, 1987). A time is read as eight
 * digits of eight bits. A timer lies at the highest digit in which it differs from `base`, in the
 * slot of that digit's value, so the first slot in use holds the earliest timer. When `base` enters
 * a slot, its timers move down. Equal times always share a slot and keep their order in it.
 */
#include "sim/core/scheduler.h"

#include <stdlib.h>

enum { DIGIT_BITS = 8, DIGITS = 64 / DIGIT_BITS, RADIX = 1 << DIGIT_BITS, SLOTS = DIGITS * RADIX };

struct wheel {
    uint64_t base; /* no later than the clock, or than any timer */
    uint64_t used_words, used[SLOTS / 64];
    struct timer *slots[SLOTS]; /* the first of each ring */
};

static unsigned slot_for(const struct wheel *wheel, sim_time due)
{
    unsigned digit =
        (63U - (unsigned)__builtin_clzll(((uint64_t)due ^ wheel->base) | 1)) / DIGIT_BITS;
    return digit * RADIX + (unsigned)((uint64_t)due >> digit * DIGIT_BITS) % RADIX;
}

static sim_time start_of(const struct wheel *wheel, unsigned slot)
{
    unsigned shift = slot / RADIX * DIGIT_BITS;
    return (sim_time)(((wheel->base >> shift & ~(uint64_t)(RADIX - 1)) | slot % RADIX) << shift);
}

static unsigned first_slot(const struct wheel *wheel)
{
    unsigned word = (unsigned)__builtin_ctzll(wheel->used_words);
    return word * 64 + (unsigned)__builtin_ctzll(wheel->used[word]);
}

static void vacate(struct wheel *wheel, unsigned slot)
{
    wheel->slots[slot] = NULL;
    wheel->used[slot / 64] &= ~(UINT64_C(1) << slot % 64);
    wheel->used_words &= ~((uint64_t)!wheel->used[slot / 64] << slot / 64);
}

static void insert(struct wheel *wheel, struct timer *timer)
{
    unsigned slot = slot_for(wheel, timer->due);
    struct timer *first = wheel->slots[slot];
    if (first) {
        timer->next = first;
        timer->previous = first->previous;
        first->previous = first->previous->next = timer;
        return;
    }
    wheel->slots[slot] = timer->next = timer->previous = timer;
    wheel->used[slot / 64] |= UINT64_C(1) << slot % 64;
    wheel->used_words |= UINT64_C(1) << slot / 64;
}

static void take_out(struct wheel *wheel, unsigned slot, struct timer *timer)
{
    if (timer->next == timer)
        vacate(wheel, slot);
    else if (wheel->slots[slot] == timer)
        wheel->slots[slot] = timer->next;
    timer->next->previous = timer->previous;
    timer->previous->next = timer->next;
    timer->next = timer->previous = NULL;
}

/* Each step waits for the cache, so a second walk from the back fetches the other half meanwhile.
 */
static void move_down(struct wheel *wheel, unsigned slot)
{
    struct timer *timer = wheel->slots[slot];
    const struct timer *scout = timer->previous;
    wheel->base = (uint64_t)start_of(wheel, slot);
    vacate(wheel, slot);
    timer->previous->next = NULL;
    for (struct timer *next = NULL; timer; timer = next) {
        next = timer->next;
        scout = scout && scout != timer && scout != next ? scout->previous : NULL;
        __builtin_prefetch(scout);
        insert(wheel, timer);
    }
}

/* Whether the slot's first timer is known to be its earliest. */
static bool is_sorted(const struct wheel *wheel, unsigned slot)
{
    return slot < RADIX || wheel->slots[slot]->next == wheel->slots[slot];
}

static sim_time earliest_in(const struct wheel *wheel, unsigned slot)
{
    return is_sorted(wheel, slot) ? wheel->slots[slot]->due : start_of(wheel, slot);
}

static bool fire_earliest(struct scheduler *scheduler, sim_time latest)
{
    struct wheel *wheel = scheduler->wheel;
    while (wheel && wheel->used_words) {
        unsigned slot = first_slot(wheel);
        struct timer *timer = wheel->slots[slot];
        if (earliest_in(wheel, slot) > latest)
            break;
        if (!is_sorted(wheel, slot)) {
            move_down(wheel, slot);
            continue;
        }
        take_out(wheel, slot, timer);
        wheel->base = (uint64_t)timer->due;
        scheduler->now = MAX_OF(scheduler->now, timer->due);
        timer->fire(timer);
        return true;
    }
    return false;
}

void timer_start(struct scheduler *scheduler, struct timer *timer, sim_time due)
{
    if (!scheduler->wheel)
        scheduler->wheel = memory_new(sizeof(*scheduler->wheel));
    timer_cancel(scheduler, timer);
    timer->due = MAX_OF(due, scheduler->now);
    insert(scheduler->wheel, timer);
}

void timer_cancel(struct scheduler *scheduler, struct timer *timer)
{
    if (timer_is_pending(timer))
        take_out(scheduler->wheel, slot_for(scheduler->wheel, timer->due), timer);
}

sim_time timer_due(const struct timer *timer)
{
    return timer_is_pending(timer) ? timer->due : TIME_NEVER;
}

sim_time scheduler_next(const struct scheduler *scheduler)
{
    const struct wheel *wheel = scheduler->wheel;
    return wheel && wheel->used_words ? earliest_in(wheel, first_slot(wheel)) : TIME_NEVER;
}

bool scheduler_step(struct scheduler *scheduler)
{
    return fire_earliest(scheduler, TIME_NEVER);
}

void scheduler_run_until(struct scheduler *scheduler, sim_time time)
{
    while (fire_earliest(scheduler, time))
        continue;
    scheduler->now = MAX_OF(scheduler->now, time);
}

void scheduler_free(struct scheduler *scheduler)
{
    free(scheduler->wheel);
    *scheduler = (struct scheduler){0};
}
