/* The state of a suite run. Private to suite_run*.c. */
#ifndef CONFORMANCE_RUNNER_SUITE_RUN_PARTS_H
#define CONFORMANCE_RUNNER_SUITE_RUN_PARTS_H

#include "conformance/runner/demand.h"
#include "conformance/runner/execution.h"
#include "conformance/runner/suite_run.h"

/* Which other scenarios may run at the same time. */
enum isolation {
    ISOLATION_NONE,      /* any */
    ISOLATION_RULES,     /* only those that touch no rule */
    ISOLATION_EXCLUSIVE, /* none */
};

/* A scenario that is queued or running. */
struct job {
    size_t index; /* of its result */
    unsigned attempts;
    struct excuse_record excuse; /* of the latest attempt */
    unsigned repeats;            /* the attempts in a row that had it */
    bool isolated_for_excuse;
    enum isolation own_isolation; /* the level before that */
    bool excuse_came_alone, excuse_varied;
    enum isolation isolation;
    struct demand demand;
    unsigned turned_away; /* attempts that got no session, and do not count */
    sim_time pause;       /* at least this before each connection of the next attempt */
    struct execution *execution;
    bool checked;          /* it is not to be skipped */
    bool overlaps;         /* it would run alone as a precaution; see suite_run_overlap.c */
    bool repeats_fill;     /* an earlier scenario has the same <fill> */
    bool repeated;         /* this is not its first start */
    bool was_concurrent;   /* another scenario ran during this attempt */
    bool preempted;        /* stopped for a health check, so this attempt does not count */
    struct result *latest; /* attempt's result, if it can stand without a retry */
    sim_time duration;     /* that another attempt is expected to have */
    bool leads;            /* it runs alone before those that overlap */
    bool paced;            /* see struct attempt */
};

/* How the tests of one excuse have gone, over all scenarios. */
struct excuse_tally {
    struct excuse_record record;
    unsigned repeats, variations;
};

struct suite_run {
    const struct suite_run_plan *plan;
    struct run_context context;
    VECTOR(struct job) queue, running;
    size_t queue_position, next_slot;
    char *abort_reason; /* once set, no more scenarios start */
    bool interrupted;   /* the running scenarios have been told to stop */
    bool erratic;       /* the target has used a freedom in one attempt and not in the next */
    VECTOR(struct excuse_tally) excuses;
    struct {
        size_t timeouts; /* since the last check that passed */
        unsigned passed, failed;
        bool exclusive; /* the next check needs the target to itself */
    } health;
    struct {
        size_t attempts; /* that were refused for lack of resources, since one got a rule */
        unsigned checks;
        bool needs_idle;           /* the next check needs all sessions of the target */
        struct finding *violation; /* once the target has been shown to be exhausted */
    } shortage;
    sim_time pause;        /* how long the target seems to need to free a closed session's place */
    unsigned short_pauses; /* how often it had to grow again */
    bool grants_at_once;  /* it is slow to make a rule, but makes those of several sessions together
                           */
    bool pauses_are_vain; /* even the longest has not got a scenario its session */
    struct {
        struct hash_table seen;
        bool reused;
    } identifiers;                  /* see suite_run_overlap.c */
    sim_time retried_after_failure; /* the time spent on repeating inconclusive attempts alone */
    bool trying;                    /* inside suite_run_try() */
    struct step_generator *step_generator;
};

static inline struct result *job_result(const struct suite_run *suite_run, const struct job *job)
{
    return &suite_run->context.suite->results.items[job->index];
}

static inline bool execution_is_in_wait(const struct execution *execution)
{
    const struct scenario *scenario = execution->attempt.scenario;
    return execution->phase == EXECUTION_STEPS && execution->position < scenario->steps.count &&
           scenario->steps.items[execution->position].kind == STEP_WAIT;
}

/* Such a scenario needs no addresses, and does not count against the number of jobs. */
static inline bool scenario_only_waits(const struct scenario *scenario)
{
    return scenario->slow && !scenario->touches_rules;
}

enum { USUAL_JOBS = 8, SESSIONS_MEASURED = 16 };
enum { TIMEOUTS_BEFORE_CHECK = 3 }; /* doubled by each health check that the target passes */
#define LONGEST_PAUSE (4 * SECOND)

static inline sim_time suite_run_longer_pause(sim_time pause)
{
    return MAX_OF(4 * pause, 60 * MILLISECOND);
}

/* Fills in the suite's measurements. Call it after the first sanity scenario. */
void suite_run_measure(struct suite_run *suite_run);

/* Queues those selected scenarios that leave rules on the target, or the others. */
void suite_run_queue_selection(struct suite_run *suite_run, bool leaving_rules);

/* How many scenarios may work at once, besides those that only wait. */
size_t suite_run_jobs(const struct suite_run *suite_run);
/* The job for the result with that index, as isolated as the scenario and the target need. */
struct job suite_run_new_job(const struct suite_run *suite_run, size_t index,
                             const struct scenario *scenario);
/* Whether the target serves the job's connections beside those of the running ones. */
bool suite_run_has_connections_for(const struct suite_run *suite_run, const struct job *job);
/* Whether the target serves so few connections that most scenarios must run in turn. */
bool suite_run_has_few_connections(const struct suite_run *suite_run);
/* Whether the scenario waits for a timer, and cannot do so beside others on such a target. */
bool suite_run_waits_in_turn(const struct suite_run *suite_run, const struct job *job,
                             const struct scenario *scenario);
/* Appends why the scenario is too large for this target, if it is. */
void suite_run_find_excess(const struct suite_run *suite_run, const struct job *job,
                           const struct scenario *scenario, struct buffer *reason);

/*
 * Whether an attempt is discarded without counting, because the run's other scenarios or its pace
 * may have kept the target from serving it. Raises the job's isolation level or pause.
 */
bool suite_run_was_crowded_out(struct suite_run *suite_run, struct job *job);

/* Whether the target needs more than the usual number of scenarios at once to be kept busy. */
bool suite_run_is_distant(const struct suite_run *suite_run);
/* Whether the job is to run beside others if the target reuses no identifier. */
bool suite_run_may_overlap(const struct suite_run *suite_run, const struct job *job,
                           const struct scenario *scenario);
/* Whether the job, if it runs first and alone, prepares the run for those that overlap. */
bool suite_run_may_lead(const struct suite_run *suite_run, const struct job *job,
                        const struct scenario *scenario);
/* Lifts the job's isolation if so. Call it when the job is next to start. */
void suite_run_consider_overlap(const struct suite_run *suite_run, struct job *job,
                                const struct scenario *scenario);
/* Whether the job overlaps, and may not start beside that running one as it is now. */
bool suite_run_overlap_must_wait(const struct suite_run *suite_run, const struct job *job,
                                 const struct job *running);
/* Call it for each attempt. True if it is void, and the job is to run alone after all. */
bool suite_run_end_overlap(struct suite_run *suite_run, struct job *job);

/* An address slot that no running scenario uses. There must be one. */
size_t suite_run_next_slot(struct suite_run *suite_run);

/* Starts no more scenarios. Only the first reason is kept. */
void suite_run_abort(struct suite_run *suite_run, const char *reason);

/* Appends the first thing that the scenario needs and the target or profile lacks, if any. */
void suite_run_find_unmet_need(const struct run_context *context, const struct scenario *scenario,
                               struct buffer *unmet_need);

/* Call it when an attempt has ended, before the next three. */
void suite_run_count_excuse(struct suite_run *suite_run, struct job *job);
/* Whether its excuse needs another test. If so, raises the job's isolation level. */
bool suite_run_retries_excuse(struct suite_run *suite_run, struct job *job);
/* Before an attempt. If other scenarios have shown its excuse to be false, it need not be alone. */
void suite_run_relax_isolation(struct suite_run *suite_run, struct job *job);
/* After the last attempt: a confirmed excuse becomes the cause of a failure or an error. */
void suite_run_conclude_excuse(struct suite_run *suite_run, const struct job *job);
/* Whether the scenario gets another attempt. May raise the job's isolation level. */
bool suite_run_should_retry(struct suite_run *suite_run, struct job *job);

/* Call it when an attempt has ended, to count its time. */
void suite_run_time_attempt(struct suite_run *suite_run, struct job *job);
/* Whether the attempt that has just ended can stand, should its retry be forgone. */
bool suite_run_retry_is_optional(const struct suite_run *suite_run, const struct job *job);
/* Whether the job at the head of the queue is a retry, and a more urgent job is behind it. */
bool suite_run_postpones_retry(const struct suite_run *suite_run, const struct job *job);
/* Whether the job is a retry that the run can do without, since it has failed already. */
bool suite_run_forgoes_retry(const struct suite_run *suite_run, const struct job *job);
/* For the attempt that then stands. A violation that nothing confirms becomes inconclusive. */
void suite_run_leave_unrepeated(const struct suite_run *suite_run, struct result *result);
bool suite_run_has_failed(const struct suite_run *suite_run);

/* Whether timeouts call for a check, and whether the running scenarios allow one now. */
bool suite_run_health_check_due(const struct suite_run *suite_run);
bool suite_run_health_check_fits(const struct suite_run *suite_run);
/* Runs the sanity scenario to its end, and aborts the run if the target no longer answers. */
void suite_run_check_health(struct suite_run *suite_run);

/* Whether a target keeps rules of that scenario after it, because no request removes them. */
bool suite_run_leaves_rules(const struct suite_run *suite_run, const struct scenario *scenario);
/* Whether the attempt got no rule for lack of room that such rules may be taking. */
bool suite_run_has_filled_target(const struct execution *execution);

/* Runs the sanity scenario that many times at once, in the first slots, and without a result. */
void suite_run_make_rules(struct suite_run *suite_run, size_t count);

/* Counts a finished attempt towards suite_run_release_check_due(). */
void suite_run_note_shortage(struct suite_run *suite_run, const struct execution *execution);
/* Whether a scenario has filled the target, or many in a row were refused for lack of resources. */
bool suite_run_release_check_due(const struct suite_run *suite_run);
/* Waits until the target grants a plain rule again, and aborts the run if not (ruling 55). */
void suite_run_await_release(struct suite_run *suite_run);

/* Opens one session as the administrator, if the profile has one, to learn its capabilities. */
void suite_run_query_admin(struct suite_run *suite_run);

#endif
