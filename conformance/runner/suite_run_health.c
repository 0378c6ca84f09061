/* Extra runs of the sanity scenario, which check the state of the target and get no result. */
#include <stdlib.h>

#include "conformance/runner/runner_ops.h"
#include "conformance/runner/suite_run_parts.h"
#include "conformance/scenario/selection.h"

#define RELEASE_POLL (250 * MILLISECOND)

enum {
    SHORTAGES_BEFORE_CHECK = 12, /* attempts in a row; doubled by each check that passes */
    FAILED_CHECKS_TO_ABORT = 2,
};

static struct execution *start_sanity(struct suite_run *suite_run, size_t sanity_case, size_t slot,
                                      sim_time pause)
{
    return execution_start(
        &suite_run->context,
        &(struct attempt){
            .scenario = suite_run->plan->sanity->items[sanity_case], .slot = slot, .pause = pause});
}

static struct execution *run_to_end(struct execution *execution)
{
    struct testbed *testbed = execution->context->testbed;
    while (execution->phase != EXECUTION_FINISHED && !*testbed->interruptions)
        testbed->step(testbed);
    if (*testbed->interruptions)
        execution_interrupt(execution, "the run was interrupted");
    while (execution->phase != EXECUTION_FINISHED && *testbed->interruptions < 2)
        testbed->step(testbed);
    return execution;
}

static struct execution *run_once(struct suite_run *suite_run, size_t sanity_case, size_t slot,
                                  sim_time pause)
{
    return run_to_end(start_sanity(suite_run, sanity_case, slot, pause));
}

static void discard(struct suite_run *suite_run, struct execution *execution)
{
    struct result discarded = execution_finish(execution);
    suite_run->context.suite->results.items[0].rules_left += discarded.rules_left;
    result_free(&discarded);
}

/* Runs a case of the sanity scenario to its end. It gets no result of its own. */
static struct execution *run_unreported(struct suite_run *suite_run, size_t sanity_case,
                                        size_t slot)
{
    for (sim_time pause = suite_run->pause;;) {
        struct execution *execution = run_once(suite_run, sanity_case, slot, pause);
        pause = suite_run_longer_pause(pause);
        if (!execution->turned_away || execution->timed_out || pause > LONGEST_PAUSE ||
            suite_run->pauses_are_vain || *suite_run->context.testbed->interruptions)
            return execution;
        discard(suite_run, execution);
    }
}

void suite_run_make_rules(struct suite_run *suite_run, size_t count)
{
    struct execution **executions = memory_new(count * sizeof(struct execution *));
    for (size_t slot = 0; slot < count; slot++)
        executions[slot] = start_sanity(suite_run, SANITY_FIRST, slot, suite_run->pause);
    for (size_t slot = 0; slot < count; slot++)
        discard(suite_run, run_to_end(executions[slot]));
    free(executions);
}

/* Never in virtual time, where timeouts are free, or when a generated scenario may restart. */
bool suite_run_health_check_due(const struct suite_run *suite_run)
{
    return !suite_run->abort_reason && !suite_run->trying && !suite_run->context.testbed->renew &&
           suite_run->queue_position < suite_run->queue.count &&
           suite_run->health.timeouts >> suite_run->health.passed >= TIMEOUTS_BEFORE_CHECK;
}

bool suite_run_health_check_fits(const struct suite_run *suite_run)
{
    VECTOR_EACH (const struct job, job, suite_run->running)
        if (suite_run->health.exclusive || job->isolation != ISOLATION_NONE ||
            !scenario_only_waits(job->execution->attempt.scenario))
            return false;
    return true;
}

/* Frees the connections that waiting scenarios would hold for a minute. They run again later. */
static void preempt_running(struct suite_run *suite_run)
{
    VECTOR_EACH (struct job, job, suite_run->running) {
        job->preempted = job->execution->phase == EXECUTION_STEPS;
        if (job->preempted)
            execution_interrupt(job->execution, "its connections were needed for a health check");
    }
}

/*
 * Timeouts may come from one kind of request that the target ignores, or from a limit on sessions.
 * If the sanity scenario times out too, so would every other one, and the run is aborted.
 */
void suite_run_check_health(struct suite_run *suite_run)
{
    VECTOR_EACH (struct job, job, suite_run->running)
        job->was_concurrent = true;
    struct execution *execution =
        run_unreported(suite_run, SANITY_FIRST, suite_run_next_slot(suite_run));
    bool answered = !execution->timed_out && !execution->target_lost;
    bool hit_session_limit = !answered && execution->got_no_answer && suite_run->running.count;
    suite_run->health.exclusive = hit_session_limit;
    if (hit_session_limit)
        preempt_running(suite_run);
    if (answered) {
        suite_run->health.timeouts = suite_run->health.failed = 0;
        suite_run->health.passed++;
    } else if (!hit_session_limit &&
               (execution->target_lost || ++suite_run->health.failed == FAILED_CHECKS_TO_ABORT)) {
        char *reason = text_format("the target %s: %s",
                                   execution->target_lost ? "was lost"
                                                          : "no longer answers the sanity scenario",
                                   execution->result.cause->summary);
        suite_run_abort(suite_run, reason);
        free(reason);
    }
    discard(suite_run, execution);
}

static bool is_refused_for_resources(const struct execution *execution)
{
    const struct excuse *excuse = &execution->excuses.worst.excuse;
    return !execution->timed_out && !execution->target_lost &&
           (execution->turned_away || (excuse->grade && excuse->kind == EXCUSE_SHORTAGE));
}

bool suite_run_leaves_rules(const struct suite_run *suite_run, const struct scenario *scenario)
{
    const struct run_context *context = &suite_run->context;
    return !context->testbed->renew && context->runner_ops->leaves_rules &&
           context->runner_ops->leaves_rules(scenario);
}

bool suite_run_has_filled_target(const struct execution *execution)
{
    return execution->context->rules_linger && !execution->had_rule &&
           is_refused_for_resources(execution);
}

void suite_run_note_shortage(struct suite_run *suite_run, const struct execution *execution)
{
    suite_run->context.rules_linger |=
        execution->had_rule && suite_run_leaves_rules(suite_run, execution->attempt.scenario);
    if (execution->had_rule || suite_run->context.rules_linger)
        suite_run->shortage.attempts = 0;
    else
        suite_run->shortage.attempts += is_refused_for_resources(execution);
}

bool suite_run_release_check_due(const struct suite_run *suite_run)
{
    const struct run_context *context = &suite_run->context;
    if (suite_run->abort_reason || context->testbed->renew || context->suite->lacks_plain_rule)
        return false;
    /* Else the next attempts would be used up while the target holds freed resources back. */
    bool holds_back = (context->fills.slowest_release > SECOND || context->refuses_removal) &&
                      suite_run->shortage.attempts;
    return context->fills.was_full || (holds_back && !suite_run->trying) ||
           (!suite_run->trying &&
            suite_run->shortage.attempts >> suite_run->shortage.checks >= SHORTAGES_BEFORE_CHECK);
}

/* The failure, unless a scenario has one for it already, becomes that of the last sanity check. */
static void abort_as_exhausted(struct suite_run *suite_run, const struct finding *refusal)
{
    const struct run_context *context = &suite_run->context;
    const char *requirement = context->runner_ops->resources_requirement;
    if (!context->fills.has_leaked && requirement) {
        suite_run->shortage.violation = finding_new(
            FINDING_VIOLATION, requirement,
            "the target keeps refusing what it granted at first, though all that the run made has "
            "ended: %s",
            refusal->summary);
        suite_run->shortage.violation->hint = fill_release_hint;
    }
    if (context->fills.has_leaked || requirement)
        suite_run_abort(suite_run, "the target has run out of resources");
}

void suite_run_await_release(struct suite_run *suite_run)
{
    struct run_context *context = &suite_run->context;
    const struct scheduler *scheduler = context->testbed->scheduler;
    sim_time start = scheduler->now;
    bool is_vain = context->fills.has_leaked || context->refuses_removal;
    sim_time end = start + (is_vain ? 0 : fill_release_time(context));
    suite_run->shortage.checks += !context->fills.was_full && suite_run->shortage.checks < 8;
    suite_run->shortage.attempts = 0;
    context->fills.was_full = false;
    bool waiting = true;
    for (sim_time pause = 0; waiting; pause = RELEASE_POLL) {
        struct execution *execution =
            run_once(suite_run, SANITY_FIRST, suite_run_next_slot(suite_run), pause);
        bool refused = !execution->had_rule && is_refused_for_resources(execution) &&
                       execution->result.verdict == VERDICT_INCONCLUSIVE &&
                       !*context->testbed->interruptions;
        /* Scenarios that only wait may hold the sessions. */
        bool held_by_run = !execution->had_session && suite_run->running.count;
        waiting = refused && !held_by_run && scheduler->now < end;
        if (pause && execution->had_rule)
            fill_note_release(context, execution->started - start);
        suite_run->shortage.needs_idle = refused && held_by_run;
        bool exhausted = refused && !waiting && !held_by_run && !suite_run->trying;
        if (exhausted && context->refuses_removal)
            suite_run_abort(suite_run, "the target is full of rules that it refuses to delete");
        else if (exhausted && fill_target_is_emptied(context->suite))
            abort_as_exhausted(suite_run, execution->result.cause);
        discard(suite_run, execution);
    }
}

/* A failure is ignored here: the first scenario that needs the administrator will report it. */
void suite_run_query_admin(struct suite_run *suite_run)
{
    if (!suite_run->abort_reason && suite_run->context.profile->has_role[ROLE_ADMIN])
        discard(suite_run, run_unreported(suite_run, SANITY_ADMINISTRATOR, 0));
}
