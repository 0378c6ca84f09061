/* Warnings and errors about a SIPp scenario, each as PATH:LINE: TEXT. */
#ifndef SIM_SIP_IMPORT_SIPP_LOG_H
#define SIM_SIP_IMPORT_SIPP_LOG_H

#include <stdbool.h>

#include "sim/core/buffer.h"

struct sipp_log {
    const char *path;
    struct buffer *warnings, *error;
    unsigned count;
};

/* Repeats are dropped, and the number of warnings is bounded. */
void sipp_warn(struct sipp_log *log, unsigned line, const char *format, ...) PRINTF_LIKE(3, 4);

/* Always false, for the caller to return. */
bool sipp_fail(struct sipp_log *log, unsigned line, const char *format, ...) PRINTF_LIKE(3, 4);

#endif
