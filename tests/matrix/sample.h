/*
 * Samples that depend only on names and the seed, so that a new scenario, fault or variant changes
 * no other's place in them.
 */
#ifndef TESTS_MATRIX_SAMPLE_H
#define TESTS_MATRIX_SAMPLE_H

#include <stdlib.h>
#include <string.h>

#include "sim/core/hash.h"
#include "sim/core/text.h"

/* A seed of its own for each name. */
static inline uint64_t sample_seed(uint64_t seed, const char *name)
{
    return hash_bytes(seed, name, strlen(name));
}

/* True for one name in `interval`, on average. */
static inline bool sample_includes(uint64_t seed, const char *name, uint64_t interval)
{
    return sample_seed(seed, name) % interval == 0;
}

/* Leaves `number` unchanged if the environment lacks the variable. */
static inline bool sample_read_setting(const char *variable, uint64_t least, uint64_t *number,
                                       struct buffer *error)
{
    const char *text = getenv(variable);
    if (!text || (text_to_number(text, UINT64_MAX, number) && *number >= least))
        return true;
    buffer_printf(error, "%s: \"%s\" is not a number%s", variable, text, least ? " above 0" : "");
    return false;
}

#endif
