/* The interface for step functions. Private to the runner and the protocols' steps. */
#ifndef CONFORMANCE_RUNNER_STEPS_H
#define CONFORMANCE_RUNNER_STEPS_H

#include "conformance/runner/execution.h"

/* A step function is called only while no request is under way, and again until it is done. */
enum progress {
    PROGRESS_DONE,
    PROGRESS_AGAIN,   /* call it again once its requests are answered */
    PROGRESS_WAITING, /* call it again after the next event */
};

enum { PIPELINE_ITERATIONS_PER_WRITE = 64, DISTANT_REQUESTS_PER_WRITE = 1024 };

/* Whether it has a target to itself that spends most of a round trip on no work. */
static inline bool execution_floods_distant_target(const struct execution *execution)
{
    const struct measurements *measured = &execution->features.measured;
    return execution->attempt.scenario->disrupts && !execution->features.fast &&
           !execution->context->codec->datagrams &&
           measured->round_trip > PIPELINE_ITERATIONS_PER_WRITE * measured->service_time;
}

typedef enum progress step_function(struct execution *execution, struct values *values);

step_function step_request, step_pipeline, step_connect, step_open, step_drop, step_closed;
step_function step_wait, step_settle, step_keep, step_check, step_packet, step_call;
step_function step_stream, step_end_streams, step_tcp, step_delay;
step_function step_knock, step_restart, step_end_sessions, step_configure, step_fill, step_refill;

/* The protocol's function for the step, or else the runner's. */
step_function *execution_step_function(const struct execution *execution, const struct step *step);

/* How many times the requests of a <pipeline> are sent, or those of a <fill> in its next write. */
uint32_t pipeline_iterations(struct execution *execution, struct values *values);
/* How many of those go into one write. */
uint32_t pipeline_iterations_per_write(const struct execution *execution, const struct step *step);
/* Frees the state of steps_fill.c, if there is any, and records whether the target was full. */
void fill_free(struct execution *execution);
/* Equal for <fill> steps that send the same. */
uint64_t fill_key(const struct step *fill);
/* Whether a <fill> with that key has ended without reaching the target's limit. */
bool fill_is_known_to_be_large(const struct fill_history *history, uint64_t key);
/* Whether the target granted the sanity scenario's rule, and holds no rule of the run. */
bool fill_target_is_emptied(const struct suite *suite);
extern const char fill_release_hint[];
/* The `release` tolerance. Its default is longer in a run on a target that has slow scenarios. */
sim_time fill_release_time(const struct run_context *context);
/* The target has resources again after that time. If it was long, no further scenario fills it. */
void fill_note_release(struct run_context *context, sim_time waited);
/* For the next write of a <fill>: that count, and how many this round was granted before. */
uint32_t fill_iterations(const struct execution *execution);
uint32_t fill_granted(const struct execution *execution);

/* Tries TLS and other protocols on a target that gave no session, and adds a hint to the cause. */
enum progress execution_diagnose_target(struct execution *execution);
/* Turns a failure before any session into an error, if the target answers in another protocol. */
enum progress execution_recognise_protocol(struct execution *execution);

/* Advances the current phase after the steps. */
enum progress execution_tear_down(struct execution *execution);

/* Whether the teardown will use that connection to remove a rule. */
bool execution_will_remove_through(const struct agent_connection *agent);

/* After the steps: takes one step towards an open session. Done if it cannot be opened. */
enum progress execution_open_session(struct execution *execution, const char *name, enum role role);

/* After the steps: tests the attempt's excuse, if it is to be tested. See excuses.h. */
enum progress excuse_control_advance(struct execution *execution);
/* When the teardown has used up its tries. PROGRESS_AGAIN: each rule gets one more. */
enum progress excuse_removal_advance(struct execution *execution);

/* Makes a round trip on each session and waits for expected notifications. Missing ones fail. */
enum progress execution_settle(struct execution *execution);

/* True once the oracle's deferred violations have been explained or reported. */
bool execution_resolve_deferred(struct execution *execution);

/* True once all that the oracle expects has come, or the run's patience with it has ended. */
bool execution_await_expected(struct execution *execution);

/* When a wait that began at `since` is next to be looked at. It is over if `now` is that late. */
sim_time execution_next_deadline(struct execution *execution, struct wait wait, sim_time since,
                                 sim_time now);
/* True once that wait is over; until then, it sets an alarm. */
bool execution_waited(struct execution *execution, struct wait wait, sim_time since);

/* Call it before a rule manager's request. Stops a scenario that a slow target keeps refreshing. */
void execution_limit_refreshes(struct execution *execution);

/* Whether the attempt's pause after the latest close is over; until then, it sets an alarm. */
bool execution_may_connect(struct execution *execution);

/* The oracle's callback for the end of a rule. An unplanned end makes the scenario inconclusive. */
void rule_plan_on_end(struct oracle_scope *scope, const struct known_rule *rule);
/* The scenario has passed, so the requirements of its <keep> step are met. */
void rule_plan_conclude(struct execution *execution);

/* False if a protocol translator has reported no inside tuple, which leaves A1 unknown. */
bool packets_have_addresses(const struct execution *execution);

/* These free the private state of steps_device.c and steps_call.c, if there is any. */
void device_probe_free(struct execution *execution);
void call_work_free(struct execution *execution);

sim_time execution_now(const struct execution *execution);

/* Schedules the state machine to advance. Safe in any callback. */
void execution_wake(struct execution *execution);

/* True once that time has come; until then, it sets an alarm for it. */
bool execution_reached(struct execution *execution, sim_time time);

/* Adds a line to the transcript. */
void execution_log(struct execution *execution, const char *who, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* Sets the line, request and exchange of `result` to where the finding has just arisen. */
void execution_locate(struct execution *execution, const struct finding *finding,
                      struct result *result);

/* Ends the steps. Takes the finding, and drops it if an equal or worse verdict stands. */
void execution_stop(struct execution *execution, enum verdict verdict, struct finding *finding);

/* execution_stop() with a cause that is not a violation. */
void execution_give_up(struct execution *execution, enum verdict verdict, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* If `values` has an error, stops the scenario and returns false. */
bool execution_values_ok(struct execution *execution, const struct values *values);

/* Records evidence for a list of requirements (or NULL), unless the scenario has stopped. */
void execution_proved(struct execution *execution, const char *requirements, enum proof proof);
/* The same for the `checks` of a step whose assertion held. */
void execution_pass_step(struct execution *execution, const struct step *step);

/* A new violation of the first requirement in the step's `checks`, else in the scenario's. */
struct finding *execution_violation(const struct execution *execution, const struct step *step,
                                    const char *format, ...) PRINTF_LIKE(3, 4);

/* Ends the steps. Takes the finding, which becomes the cause unless a freedom explains it. */
void execution_fail(struct execution *execution, struct finding *failed_assertion);

/* execution_pass_step() if `holds`, else execution_fail() with that text. */
bool execution_assert(struct execution *execution, const struct step *step, bool holds,
                      const char *format, ...) PRINTF_LIKE(4, 5);

/* Decides the verdict at the end of the SETTLE phase. */
void execution_conclude(struct execution *execution);

/* Marks the transcript's notifications about other rules, back to that many own entries. */
void execution_mark_foreign(struct execution *execution, size_t own_entries);

/* Opens the execution's scope in the oracle. */
void execution_open_scope(struct execution *execution);

#endif
