#include "sim/core/random.h"

#include <string.h>

#include "sim/core/hash.h"

struct random random_stream(uint64_t seed, const char *purpose)
{
    return (struct random){hash_bytes(seed, purpose, strlen(purpose))};
}

uint64_t random_next(struct random *random)
{
    random->state += UINT64_C(0x9e3779b97f4a7c15);
    return hash_mix(random->state);
}

uint64_t random_below(struct random *random, uint64_t bound)
{
    if (bound < 2)
        return 0;
    uint64_t biased = (0 - bound) % bound;
    uint64_t value = random_next(random);
    while (value < biased)
        value = random_next(random);
    return value % bound;
}

bool random_chance(struct random *random, double probability)
{
    return probability > 0 && (double)(random_next(random) >> 11) * 0x1p-53 < probability;
}

void random_fill(struct random *random, uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        bytes[i] = (uint8_t)random_next(random);
}
