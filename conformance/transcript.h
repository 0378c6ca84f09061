/* What happened in one scenario, in order. */
#ifndef CONFORMANCE_TRANSCRIPT_H
#define CONFORMANCE_TRANSCRIPT_H

#include "sim/core/buffer.h"
#include "sim/core/clock.h"
#include "sim/core/memory.h"

enum entry_kind {
    ENTRY_SENT,     /* a SIMCO message from the agent `who` to the middlebox */
    ENTRY_RECEIVED, /* one from the middlebox to it */
    ENTRY_EVENT,    /* text */
    /* IP packets; `who` is the side, "inside" or "outside". An event of "packet" tells the fate. */
    ENTRY_PACKET_SENT,
    ENTRY_PACKET_ARRIVED,
};

struct entry {
    sim_time time; /* from the scenario's start */
    unsigned line; /* of the step that was under way; 0 if none was */
    enum entry_kind kind;
    char *who;
    struct buffer content; /* foreign bytes; a token in a message is zeroes */
};

/* All zeroes is empty. Messages are decoded only if a line is printed. */
struct transcript {
    VECTOR(struct entry) entries;
    size_t forgotten, cut; /* entries left out before and after those */
    unsigned line;         /* for what is added next */
    size_t bytes;
};

void transcript_add(struct transcript *transcript, sim_time time, const char *who,
                    enum entry_kind kind, struct span content);

/* How many entries were ever added. */
size_t transcript_length(const struct transcript *transcript);

/* Keeps no more than a report can show: the start, or else what leads up to `position`. */
void transcript_trim(struct transcript *transcript, size_t position);

/* The latest `most` entries, a line each, without the packets' bytes. The caller frees the text. */
char *transcript_text(const struct transcript *transcript, size_t most);

void transcript_free(struct transcript *transcript);

#endif
