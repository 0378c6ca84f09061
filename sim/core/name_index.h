/* Finds the number that goes with a name, such as its place in a list. */
#ifndef SIM_CORE_NAME_INDEX_H
#define SIM_CORE_NAME_INDEX_H

#include "sim/core/hash.h"

/* All zeroes is an empty index. It keeps copies of the names. */
struct name_index {
    struct hash_table entries;
};

/* Replaces the number, if the name has one. */
void name_index_set(struct name_index *index, const char *name, size_t number);
const size_t *name_index_find(const struct name_index *index, const char *name); /* or NULL */
void name_index_free(struct name_index *index);

#endif
