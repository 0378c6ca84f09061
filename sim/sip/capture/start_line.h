/* Recognises SIP by its request or status line (RFC 3261 sections 7.1 and 7.2). */
#ifndef SIM_SIP_CAPTURE_START_LINE_H
#define SIM_SIP_CAPTURE_START_LINE_H

#include <stdbool.h>

#include "sim/core/buffer.h"

enum { LONGEST_START_LINE = 4096 };

/* With its line feed; empty if there is none. */
struct span first_line(struct span bytes);

/* Skips CRLF (RFC 5626 section 3.5.1), and the spaces and NULs that some phones send instead. */
struct span skip_keep_alives(struct span bytes);

bool opens_with_start_line(struct span bytes);

/* Also true for the beginning of one that was cut short. */
bool may_open_with_start_line(struct span bytes);

/*
 * Finds the first start line, even in the middle of a line, as a body need not end with a line
 * break. Only registered methods are found, since nothing else shows where a method begins.
 * Without a find, `*offset` is where the unfinished last line begins.
 */
bool find_start_line(struct span bytes, size_t *offset);

#endif
