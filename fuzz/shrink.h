/* Makes a sequence that went wrong as short and plain as it can be. */
#ifndef FUZZ_SHRINK_H
#define FUZZ_SHRINK_H

#include "fuzz/subject.h"

struct shrinker {
    struct fuzz_subject *subject;
    /* Asked before each run. False ends the shrinking with what it has. */
    bool (*may_go_on)(struct shrinker *shrinker);
    struct specimen best;
    size_t runs;
};

/*
 * Replaces `best` by ever smaller sequences that go wrong in the same way. It gets that ID, unless
 * it goes wrong only with the random numbers of its own.
 */
void shrink(struct shrinker *shrinker, const char *id);

#endif
