/* What the benchmark programs share. */
#ifndef BENCH_MEASURE_H
#define BENCH_MEASURE_H

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "sim/core/text.h"

static inline double seconds_on(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static inline double seconds_now(void)
{
    return seconds_on(CLOCK_MONOTONIC);
}

/* The argument at `index`, a count from 1 on; without one, the program ends with its usage. */
static inline size_t count_argument(int argc, char **argv, int index, const char *usage)
{
    uint64_t count = 0;
    if (index >= argc || !text_to_number(argv[index], UINT32_MAX, &count) || !count) {
        fprintf(stderr, "usage: %s %s\n", argv[0], usage);
        _Exit(2);
    }
    return (size_t)count;
}

#endif
