/* Seeds from the records of a run, so that every protocol with scenarios has some. */
#ifndef FUZZ_TARGETS_SEEDS_H
#define FUZZ_TARGETS_SEEDS_H

#include "sim/core/buffer.h"

/* Writes files into codec-PROTOCOL, server-PROTOCOL and oracle-PROTOCOL. */
void seeds_write(const char *results, const char *folder, struct buffer *error);

#endif
