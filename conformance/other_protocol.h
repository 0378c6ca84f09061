/* Finds out whether a target that gave no session speaks another of the protocols. */
#ifndef CONFORMANCE_OTHER_PROTOCOL_H
#define CONFORMANCE_OTHER_PROTOCOL_H

#include "sim/core/stream.h"
#include "sim/host/loop.h"
#include "sim/wire/dialect.h"

/* Greets it in each but `tried`, for half a second at most. Returns a static hint, or NULL. */
const char *other_protocol_hint(struct host_loop *loop, struct dialer *dialer,
                                const struct calling *calling, enum dialect tried);

#endif
