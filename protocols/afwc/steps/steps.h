/* The steps that only AFWC has, and their state. */
#ifndef PROTOCOLS_AFWC_STEPS_STEPS_H
#define PROTOCOLS_AFWC_STEPS_STEPS_H

#include "conformance/runner/packets.h"
#include "conformance/runner/runner_ops.h"
#include "protocols/afwc/oracle/oracle.h"
#include "protocols/afwc/syntax/syntax.h"

/* The `own` of an agent connection. */
struct afwc_agent {
    struct afwc_offers offers; /* first, as struct sender takes it for that */
    VECTOR(afwc_id) removals;  /* waiting for their Offers */
    size_t wanted;             /* Offers for the current step */
};

/* A box on the path other than the target. */
struct afwc_nested {
    const char *name;
    enum side side;
    struct box_definition box;
    struct device device;
    struct pipe_network network;
};

/* The `own` of an execution. */
struct afwc_steps {
    VECTOR(struct afwc_nested *) nested;
    struct buffer found; /* the boxes that have answered a discovery */
    size_t arrivals;     /* of any packet, during it */
    struct path *path;   /* once these steps have laid one */

    struct dataplane model;
    VECTOR(struct pinhole) modelled;

    struct buffer order; /* of the last call: each kind of message, as it first occurred */
};

/* Both allocate on first use. */
struct afwc_steps *afwc_steps_of(struct execution *execution);
struct afwc_agent *afwc_agent_of(struct agent_connection *agent);

/* Queues a Start. `take`, unless NULL, gets the reply. */
void afwc_ask_start(struct agent_connection *agent,
                    void (*take)(struct agent_connection *agent, struct span reply));

step_function afwc_step_request, afwc_step_pipeline, afwc_step_wait, afwc_step_epoch;
step_function afwc_step_packet, afwc_step_order;
step_function afwc_step_on, afwc_step_nest, afwc_step_open_at, afwc_step_discover;

/* runner_ops.call_ended: records the order of the messages for <order>. */
void afwc_call_ended(struct execution *execution, const struct call_result *result);
void afwc_clear_model(struct afwc_steps *steps); /* removes its pinholes */
void afwc_free_nested(struct afwc_steps *steps); /* the boxes of <nest> */

#endif
