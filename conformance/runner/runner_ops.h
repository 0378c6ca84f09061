/* The operations that the runner needs from a protocol. */
#ifndef CONFORMANCE_RUNNER_RUNNER_OPS_H
#define CONFORMANCE_RUNNER_RUNNER_OPS_H

#include "conformance/runner/agent_connection.h"
#include "conformance/runner/steps.h"

struct call_result;

/* How a notification names a rule. */
struct rule_name {
    bool is_group;
    uint32_t id;
};

struct runner_ops {
    /* Completes a new execution's environment and features. May be NULL. */
    void (*start)(struct execution *execution);
    /* May change how an agent is about to connect. May be NULL. */
    void (*choose_source)(const struct agent_connection *agent, struct connect_options *options);

    /* These queue a request that changes nothing and is answered, and a rule's removal. */
    void (*ask_round_trip)(struct agent_connection *agent);
    void (*ask_removal)(struct agent_connection *agent, const struct known_rule *rule);

    /*
     * Replaces client_observe() for each judged message, and calls agent_connection_opened() when a
     * session begins. May be NULL.
     */
    void (*learn)(struct agent_connection *agent, struct span frame);
    /* Whether the message is a notification about one rule. NULL if the protocol has none. */
    bool (*read_rule_event)(struct span frame, struct rule_name *name);
    uint16_t authentication_failed; /* the reply that says so */
    uint16_t no_room_for_session;   /* the reply or notification that says so */
    bool closes_idle_connections;   /* the target may, without notice; no rule is affected */

    /*
     * Whether a request can go to a real device without touching a rule that the run did not make.
     * If not, either the scenario has been stopped, or the step is to be called again.
     */
    bool (*spares_foreign_rules)(struct execution *execution, struct agent_connection *agent,
                                 struct span request);

    /* A first request with a common encoding error, to diagnose a silent target. May be empty. */
    struct span misencoded_request;

    /* The function for a step, or NULL to use the runner's. May be NULL itself. */
    step_function *(*own_step)(const struct scenario *scenario, const struct step *step);
    /* Whether a scenario asks for rules that no request can remove. May be NULL. */
    bool (*leaves_rules)(const struct scenario *scenario);
    const char *resources_requirement; /* that a leak violates, or NULL */
    /* Begins the steps of a generated scenario. Each attempt of a run gets the same choices. */
    struct generated_steps *(*generate_steps)(const struct run_context *context,
                                              const struct scenario *scenario);
    /* A <call> is over, and not yet judged. May be NULL. */
    void (*call_ended)(struct execution *execution, const struct call_result *result);

    /* Each frees the `own` of its argument. NULL if the protocol never sets it. */
    void (*release_context)(struct run_context *context);
    void (*release)(struct execution *execution);
    void (*release_agent)(struct agent_connection *agent);
};

#endif
