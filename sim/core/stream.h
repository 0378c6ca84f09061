/*
 * A reliable byte stream, simulated (pipe.h) or real (sim/host/tcp.h). Protocol code knows only
 * this interface. Handlers run from the event loop, never from inside the calls below.
 */
#ifndef SIM_CORE_STREAM_H
#define SIM_CORE_STREAM_H

#include "sim/core/address.h"

struct stream_handler {
    void (*connected)(void *context); /* dialled streams only */
    void (*received)(void *context, struct span bytes);
    /* The other side closed, or the connection failed. The stream is gone afterwards. */
    void (*closed)(void *context, const char *cause);
};

enum stream_ending {
    STREAM_FINISH, /* deliver what was written, then close */
    STREAM_RESET,  /* discard it */
};

struct stream {
    void (*write)(struct stream *stream, struct span bytes);
    /* Gives the stream up. No handler runs afterwards. */
    void (*close)(struct stream *stream, enum stream_ending ending);
    const struct stream_handler *handler;
    void *context;
};

/* Opens streams to one middlebox. */
struct dialer {
    /* A `source` of version IP_ANY leaves the choice to the network. Set the handler at once. */
    struct stream *(*dial)(struct dialer *dialer, const struct ip_address *source);
};

/* Takes streams in. `accept` sets the stream's handler. */
struct acceptor {
    void (*accept)(struct acceptor *acceptor, struct stream *stream, const struct ip_address *peer);
};

#endif
