/* Cuts a byte stream into SIMCO 3.0 messages, however it was split or merged. */
#ifndef SIM_WIRE_SIMCO3_FRAMER_H
#define SIM_WIRE_SIMCO3_FRAMER_H

#include "sim/wire/simco3.h"

/* All zeroes is a framer at the start of a stream. */
struct simco3_framer {
    struct buffer bytes;
    size_t consumed;
};

/* Invalidates the spans handed out before. */
void simco3_framer_push(struct simco3_framer *framer, struct span bytes);

/* Takes the next whole message, if there is one. */
bool simco3_framer_next(struct simco3_framer *framer, struct span *frame);

/* What has come and was not taken yet. */
struct span simco3_framer_rest(const struct simco3_framer *framer);

/* Whether the next header is whole and announces more than a message may hold (RFC 4540 8.7). */
bool simco3_framer_oversize(const struct simco3_framer *framer);
void simco3_framer_free(struct simco3_framer *framer);

#endif
