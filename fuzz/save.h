/* From a shrunk sequence to a scenario file that is known to reproduce it. */
#ifndef FUZZ_SAVE_H
#define FUZZ_SAVE_H

#include "fuzz/subject.h"

/*
 * Writes the file, reads it as `simcolab run` would, and runs it. `specimen` then has the file's
 * scenario. Returns whether that went wrong in the same way; if not, the finding says so.
 * What cannot be written is a line in `error`.
 */
bool specimen_save(struct fuzz_subject *subject, struct specimen *specimen, const char *folder,
                   const char *name, struct buffer *error);

#endif
