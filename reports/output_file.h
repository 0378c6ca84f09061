/* A report file that is written whole or not at all. */
#ifndef REPORTS_OUTPUT_FILE_H
#define REPORTS_OUTPUT_FILE_H

#include <stdbool.h>

#include "sim/core/buffer.h"

/* Whether output_write() can be expected to work. Leaves nothing behind. */
bool output_check(const char *path, struct buffer *error);

/* "-" is stdout. A regular file is replaced in one step, so a failure leaves the earlier one. */
bool output_write(const char *path, struct span content, struct buffer *error);

#endif
