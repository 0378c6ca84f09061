/*
 * The excuses of one attempt. Private to the runner.
 *
 * excuses.c records what worked and what was excused, and keeps the most severe excuse. If the
 * attempt is a test of an earlier one, excuse_control.c then repeats the excused request and asks
 * for a control rule. Each can only lower the grade. suite_run_excuses.c compares the attempts.
 */
#ifndef CONFORMANCE_RUNNER_EXCUSES_H
#define CONFORMANCE_RUNNER_EXCUSES_H

#include "conformance/results/results.h"

struct agent_connection;
struct awaited;
struct execution;

/* An excuse, and where in a scenario it came. */
struct excuse_record {
    struct excuse excuse;
    struct function function;
    const char *requirement; /* that it kept from being shown, or NULL */
    uint16_t message_type;
    size_t position;        /* of the step that was running */
    size_t earlier_replies; /* to requests of steps */
};

/* The teardown's latest removals, if all were refused for lack of resources. */
struct refused_removal {
    const char *requirement; /* NULL if the latest was not */
    uint16_t reply_type;
    sim_time since;
    sim_time retry_at; /* 0 from a retry until its refusal */
};

struct excuses {
    struct excuse_record worst;
    struct finding *finding; /* describes it; NULL without an excuse */
    struct result place;     /* where it came: only what execution_locate() sets */
    const struct step *step; /* whose request it answered, or NULL */
    struct agent_connection *agent;
    size_t held;            /* of the resource that it names, when it came */
    parameter_set declared; /* the limits of the profile that were met */
    bool had_worked;        /* the same function, earlier in the attempt */
    bool transient;         /* the same request got another answer, or a control rule ended too */

    size_t replies;                       /* to requests of steps */
    size_t position, replies_at_position; /* the step of the latest, and how many it has had */
    bool padded;                          /* see excuse_control_pad() */

    unsigned stage;   /* of excuse_control.c */
    bool controlling; /* the runner's own rules are in use after the steps */
    bool control_worked;
    bool control_blamed; /* it got the same refusal, which blames the request */

    struct refused_removal removal;
};

/* Call it for each reply, before the step's expectation is checked. */
void excuses_take_reply(struct agent_connection *agent, const struct awaited *awaited,
                        struct span frame, const struct exchange *exchange);
/* Call it for a message that answers no request and has an excuse: it ends the session. */
void excuses_take_session_end(struct agent_connection *agent, struct span frame,
                              const struct exchange *exchange);
/* Something has happened that is a violation if it happens in every attempt. Takes the finding. */
void excuses_take_event(struct execution *execution, struct finding *violation);
/* The target has ended a rule early, and no <keep> forbids that. */
void excuses_take_rule_end(struct execution *execution, const struct known_rule *rule);

/* How many of that resource the scenario has now. It counts up to ENOUGH_HELD. */
enum { ENOUGH_HELD = 4 };
size_t excuses_count_held(const struct execution *execution, enum resource resource);

/* Lowers the grade of the most severe excuse to `grade`, if it is higher. */
void excuses_lower(struct execution *execution, enum excuse_grade grade);

/* The attempt has its verdict. Applies the control's result and the profile's limits. */
void excuses_conclude(struct execution *execution);

void excuses_free(struct execution *execution);

/* Before a step. True if it has sent round trips, whose replies the step must wait for. */
bool excuse_control_pad(struct execution *execution);
/* Sees each reply that comes after the steps. */
void excuse_control_take_reply(struct execution *execution, const struct awaited *awaited,
                               const struct exchange *exchange);
/* Lowers the grade unless the control has worked. */
void excuse_control_conclude(struct execution *execution);

/* Sees each reply while the teardown removes the rules. */
void excuse_removal_take_reply(struct execution *execution, const struct exchange *exchange);

#endif
