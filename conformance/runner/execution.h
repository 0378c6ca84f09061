/* One run of one scenario. It is driven by the scheduler, so many can run side by side. */
#ifndef CONFORMANCE_RUNNER_EXECUTION_H
#define CONFORMANCE_RUNNER_EXECUTION_H

#include "conformance/results/results.h"
#include "conformance/results/transcript.h"
#include "conformance/runner/excuses.h"
#include "conformance/runner/patience.h"
#include "conformance/runner/step_generator.h"
#include "conformance/runner/testbed.h"
#include "conformance/scenario/request.h"

/* What the <fill> steps of a run have found out about a real target. */
struct fill_history {
    bool has_leaked;
    sim_time slowest_release; /* the longest that the run has waited for freed resources */
    bool was_full; /* the latest one met refusals, and the target may need time to recover */
    size_t large_count;
    uint64_t large[64]; /* keys of the fills that did not reach the target's limit */
};

enum { CLOSES_KEPT = 16 };

/* What all executions of one suite run share. */
struct run_context {
    struct testbed *testbed;
    const struct profile *profile;
    const struct catalogue *catalogue;
    const struct protocol *protocol;
    const struct codec *codec;
    const struct oracle_ops *oracle_ops;
    const struct runner_ops *runner_ops;
    void *oracle;
    struct suite *suite; /* its features come from the first session */
    bool keeps_transcripts, keeps_records;
    bool admin_may_disable;       /* capabilities can differ between agents (RFC 5189 2.1.8) */
    void *own;                    /* private to the protocol */
    size_t replies, unexplained;  /* message counts for the flood limit */
    size_t connections;           /* that are open or being opened */
    sim_time closes[CLOSES_KEPT]; /* when the latest of them ended, the latest first */
    sim_time datagram_delay;      /* the longest of late for a reply; it paces retransmission */
    sim_time quickest_grant;      /* of an enable rule; 0 before the first */
    struct patience patience;
    uint64_t seed; /* of the run */
    struct fill_history fills;
    bool refuses_removal; /* a scenario has failed for that; see excuse_removal.c */
    bool rules_linger;    /* the run has made rules that no request can remove */
};

/* The parameters of one execution. */
struct attempt {
    const struct scenario *scenario;
    uint64_t seed;
    size_t slot;
    unsigned number;  /* from 0 */
    bool alone;       /* no other scenario makes rules meanwhile */
    bool checks_path; /* after the steps; see path_check.h */
    bool overlaps;    /* it is not alone, but is repeated alone unless it passes */
    struct step_generator *step_generator; /* or NULL */
    sim_time pause;     /* after the end of a connection, before the next is dialled */
    bool counts_places; /* the pause is needed only if the target has no other place free */
    bool paced;         /* each request waits until no copy of an earlier datagram is in transit */
    bool without_steps; /* the caller drives the agents, and the execution only holds them */
    struct excuse_record tested; /* the excuse of the attempt before, if it had one */
};

/* Whether a request may name an ended rule of the scenario, unless the identifier is in use. */
static inline bool attempt_keeps_ended_identifiers(const struct attempt *attempt)
{
    return attempt->alone || attempt->overlaps;
}

/* See the diagram in execution.c. */
enum execution_phase {
    EXECUTION_STEPS,
    EXECUTION_SETTLE,
    EXECUTION_REMOVE_RULES,
    EXECUTION_END_SESSIONS,
    EXECUTION_CHECK_TARGET,
    EXECUTION_FINISHED
};

struct agent_connection;

struct execution {
    struct run_context *context;
    struct attempt attempt;
    struct result result;

    /* What the suite run reads once `phase` is EXECUTION_FINISHED. */
    enum execution_phase phase;
    bool had_session, had_rule;
    bool target_lost, timed_out, flooded;
    bool got_no_answer;     /* a connection got no answer at all, which a session limit explains */
    bool turned_away;       /* that, or the target said that it has no room for a session */
    size_t others_open;     /* the run's other connections at that moment */
    bool exceeded_limit;    /* it had more connections than the target was measured to serve */
    bool wants_retry_alone; /* this attempt is to be discarded, whatever its verdict */
    bool overdue;           /* see patience.h; the suite run reads this one at any time */
    struct excuses excuses;

    struct oracle_scope scope;
    struct features features; /* the target's, as this scenario's agents are told */
    struct environment environment;
    struct random random;
    struct transcript transcript;
    sim_time started;
    bool had_slow_reply;    /* one took longer than FAST */
    size_t earlier_replies; /* the context's count at the start */
    struct timer resume, alarm;
    sim_time alarm_time, alarm_fired;
    VECTOR(struct agent_connection *) agents;
    struct name_index agent_index; /* the index of the latest agent with each name */
    /* The agents that have requests queued or unanswered. A step looks at no others. */
    VECTOR(struct agent_connection *) active;
    size_t connections;  /* that are open or being opened */
    sim_time last_close; /* of one of them; at first, the start */
    struct {
        bool pending;
        enum wait_kind kind;
        sim_time since;
    } expected; /* the notification or close that is waited for */

    size_t position; /* of the current step */
    bool step_started;
    unsigned step_state;    /* the step function's own; 0 at its first call */
    unsigned routine_state; /* the same for a routine that it calls */
    sim_time until;         /* the end of the current wait */
    sim_time confirmed_at;  /* when a restarted target counts as back */

    struct finding *pending_error;    /* a timeout or lost connection; see teardown.c */
    bool unreachable;                 /* a connection made during teardown got no answer */
    struct finding *failed_assertion; /* the cause, unless a freedom explains it later */
    bool saw_freedom;                 /* the target gave an answer such as "no resources" */
    bool lets_flows_out;              /* so a packet proved nothing (ruling 46) */
    bool sessions_may_end;            /* an <end-sessions> step is under way */
    bool filling;                     /* a <fill> or <refill> is provoking refusals */

    /* Each of these is private to one file, and NULL until a step needs it. */
    struct call_work *call;            /* steps_call.c */
    struct connection_probe *probe;    /* steps_device.c */
    struct generated_steps *generated; /* execution.c */
    struct fill *fill;                 /* steps_fill.c */
    struct observed_packets *observed; /* steps_observed.c */
    struct own_rules *own_rules;       /* own_rules.c */
    struct packet_network *packets;    /* traffic.c */
    struct test_packet *packet;        /* steps_packet.c */
    struct streams *streams;           /* steps_stream.c */
    struct tcp_connection *tcp;        /* steps_tcp.c */
    struct delay_trials *delay_trials; /* steps_delay.c */
    struct path_check *path_check;     /* path_check.c */
    struct rule_plan *rule_plan;       /* steps_timing.c */
    void *own;                         /* the protocol's steps */
};

/* Whether a rule manager may send requests and see the replies. */
static inline bool execution_manages_rules(const struct execution *execution)
{
    return execution->phase == EXECUTION_STEPS || execution->excuses.controlling;
}

/* The target's features as this scenario's `needs` and `if` see them. */
struct features run_context_features(const struct run_context *context,
                                     const struct scenario *scenario);

/* The first step runs on the next event. End every execution with execution_finish(). */
struct execution *execution_start(struct run_context *context, const struct attempt *attempt);

/* Ends the steps with an error. The scenario's rules are still removed. */
void execution_interrupt(struct execution *execution, const char *reason);

/* Call it when another scenario has proved an omission, which may shorten this one's waits. */
void execution_review_waits(struct execution *execution);

/* Returns the result, which the caller frees, and frees the execution. It need not be finished. */
struct result execution_finish(struct execution *execution);

#endif
