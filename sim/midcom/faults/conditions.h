/*
 * Makes a device of any protocol slow or small, without changing any message. All of it is legal.
 *
 *   agent --delay--> admission --> device --> service time --delay--> agent
 */
#ifndef SIM_MIDCOM_FAULTS_CONDITIONS_H
#define SIM_MIDCOM_FAULTS_CONDITIONS_H

#include "sim/core/scheduler.h"
#include "sim/midcom/protocol.h"
#include "sim/net/impairment.h"

/* A field that is 0 has no effect. */
struct conditions {
    sim_time round_trip;
    sim_time service_time; /* of each reply, in one queue for all connections */
    uint16_t slow_type;    /* if set, only the replies of this type take that time */
    bool answers_together; /* the replies to one write leave when the last of them is ready */
    unsigned pause_after;  /* after that many replies, the queue stands still once for `pause` */
    sim_time pause;

    size_t connections;     /* served at once; a further one waits for a place */
    bool closes_surplus;    /* or else it is closed */
    sim_time release_delay; /* a place stays taken after its connection has ended */

    sim_time close_delay; /* after the last message */
    sim_time idle_close;  /* a connection without traffic for that long is closed */
    uint16_t late_type;   /* messages of this type are overtaken by others, for `late_by` */
    sim_time late_by;

    struct impairment impairment; /* only for a protocol of datagrams */
};

/* A row of a protocol's table of variants. */
#define CONDITIONS(...) .conditions = (&(const struct conditions){__VA_ARGS__})

struct condition_layer;

/* All arguments must outlive the layer. */
struct condition_layer *condition_layer_new(const struct conditions *conditions,
                                            const struct protocol *protocol,
                                            struct scheduler *scheduler, struct acceptor *device);
/* For the agents' connections. */
struct acceptor *condition_layer_acceptor(struct condition_layer *layer);
/* Resets the agents' connections. Call it after the device has closed its streams. */
void condition_layer_free(struct condition_layer *layer);

#endif
