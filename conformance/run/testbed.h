/* A middlebox to run scenarios against, with its clock. */
#ifndef CONFORMANCE_RUN_TESTBED_H
#define CONFORMANCE_RUN_TESTBED_H

#include "sim/core/pipe.h"
#include "sim/dataplane/dataplane.h"
#include "sim/host/tcp.h"
#include "sim/middlebox/simco3_server.h"

struct testbed {
    struct scheduler *scheduler;
    struct dialer *dialer;
    struct dataplane *dataplane; /* the middlebox's own; NULL for a real target */
    const char *address;         /* for messages */
    /* Handles the next event. */
    void (*step)(struct testbed *testbed);
    /* Replaces the middlebox by a fresh one; NULL if that cannot be done. */
    void (*renew)(struct testbed *testbed, uint64_t seed);
    const unsigned *interruptions;
};

/* A reference middlebox under the virtual clock, reached through encoded bytes. */
struct simulated_testbed {
    struct testbed testbed;
    struct scheduler scheduler;
    const struct box_definition *box;
    struct middlebox middlebox;
    struct simco3_server server;
    struct pipe_network network;
    struct host_loop *signals;
};

/* `signals` is polled for interruptions between scenarios, and may be NULL. */
void simulated_testbed_init(struct simulated_testbed *simulated, const struct box_definition *box,
                            uint64_t seed, struct host_loop *signals);
void simulated_testbed_free(struct simulated_testbed *simulated);

struct tcp_testbed {
    struct testbed testbed;
    struct tcp_dialer dialer;
};

/* `target` is HOST[:PORT]. If the host has no address, every dial fails and says so. */
void tcp_testbed_init(struct tcp_testbed *tcp, struct host_loop *loop, const char *target,
                      enum ip_version preferred);
void tcp_testbed_free(struct tcp_testbed *tcp);

#endif
