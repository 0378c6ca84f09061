/* Whole files: read within a limit, and written completely or not at all. */
#ifndef SIM_HOST_FILES_H
#define SIM_HOST_FILES_H

#include <stdbool.h>

#include "sim/core/buffer.h"

bool file_read(const char *path, size_t limit, struct buffer *content, struct buffer *error);

/* Whether file_write() can be expected to work. Leaves nothing behind. */
bool file_check_writable(const char *path, struct buffer *error);

/* "-" is stdout. A regular file is replaced in one step, so a failure leaves the earlier one. */
bool file_write(const char *path, struct span content, struct buffer *error);
bool descriptor_write(int descriptor, struct span content);

#endif
