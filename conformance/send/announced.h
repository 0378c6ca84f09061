/* Whether a request keeps to what the SE reply announced (RFC 4540 4.3.3). */
#ifndef CONFORMANCE_SEND_ANNOUNCED_H
#define CONFORMANCE_SEND_ANNOUNCED_H

#include "sim/wire/simco3.h"

/* The first thing that the request needs and the middlebox lacks, or NULL. */
const char *unannounced_need(const struct capabilities *can, const struct simco3_message *request);

#endif
