/* What a scenario asks of its target, estimated from its steps, so that the run can fit it in. */
#ifndef CONFORMANCE_RUNNER_DEMAND_H
#define CONFORMANCE_RUNNER_DEMAND_H

#include "conformance/scenario/scenario.h"

/* A step whose `if` depends on the target counts as if it held. */
struct demand {
    size_t connections;   /* the most that are open at once */
    size_t requests;      /* in all */
    size_t largest_write; /* in requests */
    sim_time waiting;     /* in its <wait> steps; 0 if it has none */
    bool fills_sessions;  /* it has a <fill> of an <open> */
    bool cycles_sessions; /* that <fill> opens one session in each round, and asserts nothing */
    uint64_t fill_key;    /* of its first <fill>; else 0 */
};

struct demand scenario_demand(const struct scenario *scenario);

#endif
