/* From SIMCO 3.0's request steps to their bytes. */
#ifndef CONFORMANCE_SCENARIO_SIMCO3_REQUEST_H
#define CONFORMANCE_SCENARIO_SIMCO3_REQUEST_H

#include "conformance/scenario/vocabulary.h"
#include "sim/wire/simco3.h"

/* The SA that answers the middlebox's SA reply, for a step that has no `token` of its own. */
void simco3_build_authentication(struct values *values, const struct sender *sender,
                                 struct buffer *out);

/* Applies the `mangle` attribute to the encoded message that starts at `start`. */
void request_mangle(struct values *values, struct buffer *out, size_t start);

#endif
