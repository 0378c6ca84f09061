/* Writes IP packets as pcapng, with one interface for each network segment. Time 0 is 1970. */
#ifndef REPORTS_PCAPNG_H
#define REPORTS_PCAPNG_H

#include <stdio.h>

#include "sim/sip/call.h"

struct pcapng_writer {
    struct packet_tap tap;
    FILE *file;
    struct buffer block;
};

void pcapng_begin(struct pcapng_writer *writer, FILE *file);
void pcapng_free(struct pcapng_writer *writer);

#endif
