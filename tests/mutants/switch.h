/*
 * What mutate.py puts into the source, so that one build holds all mutants. Each has a number, and
 * at most one is active. While none is, the switches record which mutants would make a difference.
 */
#ifndef TESTS_MUTANTS_SWITCH_H
#define TESTS_MUTANTS_SWITCH_H

#include <stdbool.h>
#include <stdint.h>

#include "sim/core/hash.h"

enum { MOST_MUTANTS = 8192, NO_MUTANT = MOST_MUTANTS };

enum mutant_mark {
    MUTANT_REACHED = 1,
    MUTANT_INFECTS = 2, /* it would have computed another value, or left a statement out */
};

extern unsigned mutant_active;
extern uint8_t mutant_marks[MOST_MUTANTS];

/* Switches passed. They measure the box's work, and unlike CPU time are the same in every run. */
extern uint64_t mutant_work, mutant_work_limit;
_Noreturn void mutant_hangs(void);

/* With equal hashes, only the comparison of two keys tells them apart (surroundings.h). */
extern bool mutant_hashes_collide;
#define hash_bytes(...) (mutant_hashes_collide ? 0 : hash_bytes(__VA_ARGS__))

/* Whether to use the mutant's value in place of the original. */
static inline bool mutant_applies(unsigned number, bool differs)
{
    if (++mutant_work > mutant_work_limit)
        mutant_hangs();
    mutant_marks[number] |= differs ? MUTANT_REACHED | MUTANT_INFECTS : MUTANT_REACHED;
    return differs && number == mutant_active;
}

static inline bool mutant_force(unsigned number, bool forced, bool value)
{
    return mutant_applies(number, value != forced) ? forced : value;
}

#define MUTANT_DROP(number, statement) (mutant_applies(number, true) ? (void)0 : (void)(statement))

#define MUTANT_ZERO(number, value)                        \
    ({                                                    \
        __auto_type value_ = (value) + 0;                 \
        mutant_applies(number, value_ != 0) ? 0 : value_; \
    })

/* The bound is the right operand. `number` raises it by one, and the next number lowers it. */
#define MUTANT_SHIFT(number, op, left, right)                        \
    ({                                                               \
        __int128 above_ = (__int128)(left) - (__int128)(right);      \
        bool holds_ = above_ op 0;                                   \
        holds_ ^ mutant_applies(number, holds_ != (above_ op 1)) ^   \
            mutant_applies((number) + 1, holds_ != (above_ op(-1))); \
    })

/* For MIN_OF and MAX_OF. `number` always takes the first value, and the next number the second. */
#define MUTANT_PICK(number, pick, first, second)                    \
    ({                                                              \
        __auto_type picked_ = pick(first, second);                  \
        if (mutant_applies(number, picked_ != (first)))             \
            picked_ = (first);                                      \
        else if (mutant_applies((number) + 1, picked_ != (second))) \
            picked_ = (second);                                     \
        picked_;                                                    \
    })

#endif
