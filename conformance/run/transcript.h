/* What happened in one scenario, in order. */
#ifndef CONFORMANCE_RUN_TRANSCRIPT_H
#define CONFORMANCE_RUN_TRANSCRIPT_H

#include "sim/core/buffer.h"
#include "sim/core/clock.h"

enum entry_kind { ENTRY_SENT, ENTRY_RECEIVED, ENTRY_EVENT };

struct entry {
    sim_time time;
    const char *who; /* borrowed */
    enum entry_kind kind;
    struct buffer content; /* a message, or text */
};

/* All zeroes is empty. Messages are decoded only if a line is printed. */
struct transcript {
    VECTOR(struct entry) entries;
    size_t bytes, forgotten;
};

void transcript_add(struct transcript *transcript, sim_time time, const char *who,
                    enum entry_kind kind, struct span content);

/* The latest `most` entries, a line each. The caller frees the text. */
char *transcript_text(const struct transcript *transcript, size_t most);
void transcript_free(struct transcript *transcript);

#endif
