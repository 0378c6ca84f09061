/* A whole reference device: middlebox, SIMCO 3.0 front end and, if asked for, one quirk around
 * them. */
#ifndef SIM_MIDDLEBOX_DEVICE_H
#define SIM_MIDDLEBOX_DEVICE_H

#include "sim/middlebox/quirks/layer.h"

struct device {
    struct acceptor acceptor;
    struct middlebox middlebox;
    struct simco3_server server;
    struct quirk_layer layer;
};

/* `quirk` may be NULL. Restore saved rules between these two calls. */
void device_init(struct device *device, const struct box_definition *box, const struct quirk *quirk,
                 struct scheduler *scheduler, uint64_t seed);
void device_start(struct device *device);

/* Ends every session with AST. */
void device_end_sessions(struct device *device);

/* Resets whatever connections are left. */
void device_free(struct device *device);

#endif
