/* The features of a target, which `needs` and `if` refer to by name. */
#ifndef CONFORMANCE_SCENARIO_FEATURES_H
#define CONFORMANCE_SCENARIO_FEATURES_H

#include "sim/core/clock.h"
#include "sim/net/policy.h"

/* What the run has measured after its first sanity scenario. All 0 until then. */
struct measurements {
    sim_time session_time; /* to connect and open a session */
    sim_time round_trip;   /* of a request that changes nothing */
    sim_time service_time; /* what a further request in the write adds, or a slow grant */
    size_t connections;    /* how many sessions it serves at once; 0 if no limit was met */
};

struct features {
    struct capabilities capabilities;
    bool challenges;     /* it challenges the owner */
    bool authentication; /* and the owner has credentials to answer with */
    bool fresh_tokens;   /* which depend on the challenge */
    bool tls, tls_required;
    bool restart, end_sessions; /* the run can make it do that */
    bool monitor_makes_rules;
    bool simulated;
    bool inside_hosts; /* the run can send requests from any address of its slots */
    bool fast;         /* a round trip and the service time are both under 15 ms */
    struct measurements measured;
    bool dataplane; /* packets cross the middlebox itself: it is built in, or there are probes */
};

/* Sets `*present`. If no feature has that name, offers all names to `suggestion` and fails. */
bool feature_lookup(const struct features *features, const char *name, bool *present,
                    struct suggestion *suggestion);

#endif
