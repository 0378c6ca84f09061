/*
 * Schedules the scenarios of one suite. The order is: the sanity scenario, the selected scenarios,
 * any generated ones, and the sanity scenario again.
 *
 * Each scenario is a job in a queue. The job at the head starts when an address slot is free and
 * the isolation levels allow it. A simulated target is rebuilt for each job, so there the jobs run
 * one at a time.
 *
 *     queued --> running --> finished --> published
 *      ^  |                     |            ^
 *      |  +---------------------|------------+  a need is unmet, or the run is aborted
 *      +------------------------+               retried, or preempted by a health check
 *
 * suite_run_measure.c measures the target, and suite_run_fit.c fits the schedule to it.
 * suite_run_order.c orders the queue, and suite_run_overlap.c lifts needless isolation.
 * suite_run_retries.c decides on retries. suite_run_health.c checks the target after timeouts.
 */
#include "conformance/runner/suite_run.h"

#include <stdlib.h>
#include <string.h>

#include "conformance/runner/default_policy.h"
#include "conformance/runner/runner_ops.h"
#include "conformance/runner/suite_run_parts.h"
#include "conformance/scenario/selection.h"

static void publish(struct suite_run *suite_run, struct result *result)
{
    const struct suite_run_plan *plan = suite_run->plan;
    if (suite_run->trying)
        return;
    if (plan->strict)
        result_make_strict(result);
    if (plan->baseline)
        baseline_apply(plan->baseline, suite_run->context.suite, result);
    if (plan->observer)
        plan->observer->finished(plan->observer, suite_run->context.suite, result);
}

static void publish_not_run(struct suite_run *suite_run, struct result *result,
                            enum verdict verdict, const char *reason)
{
    result->verdict = verdict;
    result->not_run = verdict == VERDICT_ERROR;
    result->line = result->scenario->line;
    result->cause = finding_new(FINDING_FREEDOM, NULL, "%s", reason);
    publish(suite_run, result);
}

static bool allows_beside(const struct job *job, const struct scenario *other)
{
    return job->isolation == ISOLATION_NONE ||
           (job->isolation == ISOLATION_RULES && !other->touches_rules);
}

static bool has_room_for(const struct suite_run *suite_run, const struct job *job)
{
    const struct scenario *scenario = job_result(suite_run, job)->scenario;
    size_t jobs = suite_run_jobs(suite_run);
    size_t working = 0;
    size_t waiting = 0;
    VECTOR_EACH (const struct job, other, suite_run->running) {
        const struct scenario *running = other->execution->attempt.scenario;
        if (!allows_beside(job, running) || !allows_beside(other, scenario) ||
            other->execution->overdue || suite_run_overlap_must_wait(suite_run, job, other))
            return false;
        working += jobs == 1 || !scenario_only_waits(running);
        waiting += execution_is_in_wait(other->execution) && !scenario_only_waits(running);
    }
    /* Scenarios in a <wait> put no load on the target, so more of them may overlap. */
    if (jobs > 1 && !suite_run->plan->jobs)
        jobs += MIN_OF(waiting, 3 * jobs);
    return working < MIN_OF(jobs, profile_address_slots(suite_run->plan->profile)) &&
           suite_run_has_connections_for(suite_run, job);
}

/* Slots are used in turn, so that the target's state for an address can expire before reuse. */
size_t suite_run_next_slot(struct suite_run *suite_run)
{
    for (;;) {
        size_t slot = suite_run->next_slot++ % profile_address_slots(suite_run->plan->profile);
        bool taken = false;
        VECTOR_EACH (const struct job, job, suite_run->running)
            taken |= job->execution->attempt.slot == slot &&
                     !scenario_only_waits(job->execution->attempt.scenario);
        if (!taken)
            return slot;
    }
}

/* A real target may still have state for flows that an earlier scenario sent out of a slot. */
static size_t slot_for(struct suite_run *suite_run, const struct scenario *scenario)
{
    const struct probes *probes = suite_run->context.testbed->probes;
    size_t slot = suite_run_next_slot(suite_run);
    size_t tries =
        probes && scenario->sends_packets ? profile_address_slots(suite_run->plan->profile) : 0;
    while (tries-- > 1 && !default_policy_slot_is_fresh(probes, scenario, slot))
        slot = suite_run_next_slot(suite_run);
    return slot;
}

/* The sanity scenario alone is a way to check the set-up. */
static bool needs_path_check(const struct suite *suite)
{
    VECTOR_EACH (const struct result, result, suite->results)
        if (suite->observed && (result->scenario->sends_packets || suite->results.count == 2))
            return true;
    return false;
}

uint64_t suite_run_seed(uint64_t run_seed, const struct scenario *scenario, unsigned attempt)
{
    return hash_bytes(run_seed + attempt, scenario->id, strlen(scenario->id));
}

static void renew(struct suite_run *suite_run, uint64_t seed)
{
    struct run_context *context = &suite_run->context;
    context->testbed->renew(context->testbed, seed);
    context->oracle_ops->destroy(context->oracle);
    context->oracle = context->oracle_ops->create(context->testbed->scheduler, context->profile);
    context->patience.last_reply = context->patience.last_hold_up = 0;
    suite_run->next_slot = 0;
}

static void start(struct suite_run *suite_run, struct job job)
{
    struct run_context *context = &suite_run->context;
    const struct scenario *scenario = job_result(suite_run, &job)->scenario;
    uint64_t seed = suite_run_seed(suite_run->plan->seed, scenario, job.attempts + job.turned_away);
    if (context->testbed->renew)
        renew(suite_run, seed);
    job.was_concurrent = suite_run->running.count > 0 && job.isolation == ISOLATION_NONE;
    VECTOR_EACH (struct job, other, suite_run->running)
        other->was_concurrent = true;
    job.execution = execution_start(
        context,
        &(struct attempt){.scenario = scenario,
                          .seed = seed,
                          .slot = slot_for(suite_run, scenario),
                          .checks_path = job.index == 0 && needs_path_check(context->suite),
                          .number = job.attempts,
                          .paced = job.paced,
                          .tested = job.excuse,
                          .overlaps = job.overlaps && !job.demand.fills_sessions,
                          .alone = job.isolation != ISOLATION_NONE || suite_run->plan->jobs == 1,
                          .step_generator = job.repeated ? NULL : suite_run->step_generator,
                          .counts_places = !job.pause && !context->testbed->renew,
                          .pause = MAX_OF(job.pause, suite_run->pause)});
    *VECTOR_PUSH(suite_run->running) = job;
}

static void drop_latest(struct job *job)
{
    if (job->latest)
        result_free(job->latest);
    free(job->latest);
    job->latest = NULL;
}

/* The job's latest attempt becomes its result. */
static void publish_latest(struct suite_run *suite_run, const struct job *job)
{
    struct result *result = job_result(suite_run, job);
    size_t rules_left = result->rules_left;
    suite_run_leave_unrepeated(suite_run, job->latest);
    result_free(result);
    *result = *job->latest;
    free(job->latest);
    result->rules_left = rules_left;
    result->evidence.grade = MIN_OF(job->excuse.excuse.grade, GRADE_PLAUSIBLE);
    publish(suite_run, result);
}

static void start_what_fits(struct suite_run *suite_run)
{
    while (suite_run->queue_position < suite_run->queue.count) {
        struct job job = suite_run->queue.items[suite_run->queue_position];
        struct result *result = job_result(suite_run, &job);
        struct buffer unmet_need = {0};
        suite_run_relax_isolation(suite_run, &job);
        if (!job.checked && suite_run->context.suite->has_features)
            suite_run_find_unmet_need(&suite_run->context, result->scenario, &unmet_need);
        if (!job.checked && !unmet_need.size)
            suite_run_find_excess(suite_run, &job, result->scenario, &unmet_need);
        suite_run->queue.items[suite_run->queue_position].checked = true;
        suite_run_consider_overlap(suite_run, &job, result->scenario);
        bool forgone = suite_run_forgoes_retry(suite_run, &job);
        if (!unmet_need.size && !suite_run->abort_reason && !forgone &&
            !has_room_for(suite_run, &job))
            return;
        suite_run->queue_position++;
        if (suite_run->abort_reason)
            drop_latest(&job);
        if (unmet_need.size)
            publish_not_run(suite_run, result, VERDICT_SKIP, buffer_text(&unmet_need));
        else if (suite_run->abort_reason)
            publish_not_run(suite_run, result, VERDICT_ERROR, suite_run->abort_reason);
        else if (forgone)
            publish_latest(suite_run, &job);
        else if (suite_run_postpones_retry(suite_run, &job))
            *VECTOR_PUSH(suite_run->queue) = job;
        else
            start(suite_run, job);
        buffer_free(&unmet_need);
    }
}

void suite_run_abort(struct suite_run *suite_run, const char *reason)
{
    if (!suite_run->abort_reason)
        suite_run->abort_reason = text_format("not run: %s", reason);
}

static void judge_sanity(struct suite_run *suite_run, struct execution *execution)
{
    struct result *result = &execution->result;
    if (!execution->had_session)
        suite_run_abort(suite_run, "the sanity scenario got no session");
    if (suite_run_has_filled_target(execution))
        return;
    suite_run->context.suite->lacks_plain_rule |= !execution->had_rule;
    if ((execution->had_rule && !result->rules_left) || result->verdict != VERDICT_INCONCLUSIVE)
        return;
    char *summary =
        text_format("cannot judge a target that %s the sanity scenario's rule: %s",
                    execution->had_rule ? "did not delete" : "refused", result->cause->summary);
    free(result->cause->summary);
    result->cause->summary = summary;
    result->verdict = VERDICT_ERROR;
}

/* A scenario that needs more connections than the target serves cannot run there. */
static void skip_if_beyond_limit(struct execution *execution)
{
    size_t limit = execution->context->suite->features.measured.connections;
    struct result *result = &execution->result;
    if (!execution->exceeded_limit || result->verdict != VERDICT_INCONCLUSIVE)
        return;
    finding_free(result->cause);
    result->cause = finding_new(FINDING_FREEDOM, NULL,
                                "needs a target that serves more than %zu connection%s at once",
                                limit, limit == 1 ? "" : "s");
    result->verdict = VERDICT_SKIP;
}

static void queue_again(struct suite_run *suite_run, struct job job, bool may_be_final)
{
    job.repeated = true;
    job.preempted = false;
    struct result attempt = execution_finish(job.execution);
    result_take_evidence(job_result(suite_run, &job), &attempt, suite_run->context.catalogue);
    if (may_be_final) {
        job.latest = memory_new(sizeof(attempt));
        *job.latest = attempt;
    } else {
        result_free(&attempt);
    }
    *VECTOR_PUSH(suite_run->queue) = job;
    if (!job.latest || job.latest->verdict != VERDICT_FAIL)
        return;
    /* A failure is confirmed at once, since it makes other work needless. */
    struct job *head = &suite_run->queue.items[suite_run->queue_position];
    memmove(head + 1, head, (suite_run->queue.count - suite_run->queue_position - 1) * sizeof(job));
    *head = job;
}

static void finish(struct suite_run *suite_run, struct job job)
{
    struct execution *execution = job.execution;
    struct result *result = job_result(suite_run, &job);
    skip_if_beyond_limit(execution);
    suite_run_time_attempt(suite_run, &job);
    drop_latest(&job);
    bool void_attempt = job.preempted || suite_run_was_crowded_out(suite_run, &job);
    void_attempt |= suite_run_end_overlap(suite_run, &job);
    if (execution->target_lost && !void_attempt)
        suite_run_abort(suite_run, suite_run->context.suite->has_features
                                       ? "the target was lost"
                                       : "the target could not be reached");
    if (execution->flooded)
        suite_run_abort(suite_run, "the target sent a flood of unsolicited messages");
    suite_run->health.timeouts += execution->timed_out || execution->target_lost;
    size_t rules_left = result->rules_left + execution->result.rules_left;
    job.attempts += !void_attempt;
    suite_run_note_shortage(suite_run, execution);
    if (!void_attempt)
        suite_run_count_excuse(suite_run, &job);
    result_take_evidence(&execution->result, result, suite_run->context.catalogue);
    if (void_attempt || suite_run_should_retry(suite_run, &job)) {
        queue_again(suite_run, job, suite_run_retry_is_optional(suite_run, &job));
        result->rules_left = rules_left;
        return;
    }
    suite_run_conclude_excuse(suite_run, &job);
    if (result_is_sanity(result))
        judge_sanity(suite_run, execution);
    result_free(result);
    *result = execution_finish(execution);
    result->rules_left = rules_left;
    publish(suite_run, result);
}

static void reap(struct suite_run *suite_run, bool all)
{
    for (size_t i = 0; i < suite_run->running.count;) {
        struct job job = suite_run->running.items[i];
        if (!all && job.execution->phase != EXECUTION_FINISHED) {
            i++;
            continue;
        }
        suite_run->running.items[i] = suite_run->running.items[--suite_run->running.count];
        finish(suite_run, job);
    }
}

/* The first interruption ends the steps and removes the rules; a second one stops at once. */
static void handle_interruptions(struct suite_run *suite_run)
{
    if (*suite_run->context.testbed->interruptions)
        suite_run_abort(suite_run, "the run was interrupted");
    if (suite_run->abort_reason && !suite_run->interrupted) {
        suite_run->interrupted = true;
        VECTOR_EACH (struct job, job, suite_run->running)
            execution_interrupt(job->execution, suite_run->abort_reason + strlen("not run: "));
    }
    reap(suite_run, *suite_run->context.testbed->interruptions > 1);
}

static void run_queue(struct suite_run *suite_run)
{
    for (;;) {
        handle_interruptions(suite_run);
        if (suite_run_release_check_due(suite_run)) {
            if (!suite_run->running.count ||
                (!suite_run->shortage.needs_idle && suite_run_health_check_fits(suite_run))) {
                suite_run_await_release(suite_run);
                continue;
            }
        } else if (!suite_run_health_check_due(suite_run)) {
            start_what_fits(suite_run);
        } else if (suite_run_health_check_fits(suite_run)) {
            suite_run_check_health(suite_run);
            continue;
        }
        if (!suite_run->running.count)
            return;
        size_t omissions = suite_run->context.patience.omitted.count;
        suite_run->context.testbed->step(suite_run->context.testbed);
        if (suite_run->context.patience.omitted.count > omissions)
            VECTOR_EACH (struct job, job, suite_run->running)
                execution_review_waits(job->execution);
    }
}

static void run_sanity(struct suite_run *suite_run, size_t index)
{
    *VECTOR_PUSH(suite_run->queue) = (struct job){.index = index, .isolation = ISOLATION_EXCLUSIVE};
    run_queue(suite_run);
}

static void run_last_sanity(struct suite_run *suite_run)
{
    const struct suite *suite = suite_run->context.suite;
    struct result *last = &suite->results.items[suite->results.count - 1];
    if (suite_run->shortage.attempts && !suite_run->abort_reason && !suite->lacks_plain_rule &&
        !suite_run->context.testbed->renew)
        suite_run_await_release(suite_run);
    if (!suite_run->shortage.violation) {
        run_sanity(suite_run, suite->results.count - 1);
        return;
    }
    last->verdict = VERDICT_FAIL;
    last->line = last->scenario->line;
    last->cause = suite_run->shortage.violation;
    publish(suite_run, last);
}

struct result suite_run_try(struct suite_run *suite_run, const struct scenario *scenario,
                            struct step_generator *step_generator, bool *target_lost)
{
    struct suite *suite = suite_run->context.suite;
    free(suite_run->abort_reason);
    suite_run->abort_reason = NULL;
    suite_run->interrupted = false;
    suite_run->queue.count = suite_run->queue_position = 0;
    suite_run->step_generator = step_generator;
    suite_run->trying = true;
    *VECTOR_PUSH(suite_run->queue) = suite_run_new_job(suite_run, suite->results.count, scenario);
    VECTOR_PUSH(suite->results)->scenario = scenario;
    run_queue(suite_run);
    suite_run->step_generator = NULL;
    suite_run->trying = false;
    *target_lost = suite_run->abort_reason && !*suite_run->context.testbed->interruptions;
    return suite->results.items[--suite->results.count];
}

void suite_run_adopt(struct suite_run *suite_run, struct result result)
{
    struct result *last = VECTOR_PUSH(suite_run->context.suite->results);
    *last = last[-1]; /* the sanity scenario keeps its place at the end */
    last[-1] = result;
    publish(suite_run, &last[-1]);
}

void suite_run_execute(const struct suite_run_plan *plan, struct testbed *testbed,
                       struct suite *suite)
{
    struct suite_run suite_run = {
        .plan = plan,
        .context = {.testbed = testbed,
                    .profile = plan->profile,
                    .catalogue = plan->catalogue,
                    .protocol = testbed->protocol,
                    .codec = testbed->protocol->codec,
                    .oracle_ops = testbed->protocol->oracle,
                    .runner_ops = testbed->protocol->runner,
                    .oracle = testbed->protocol->oracle->create(testbed->scheduler, plan->profile),
                    .suite = suite,
                    .seed = plan->seed,
                    .keeps_transcripts = plan->keeps_transcripts,
                    .keeps_records = plan->keeps_records,
                    .patience = {plan->profile, .learns = !testbed->renew,
                                 .retransmits = testbed->protocol->codec->datagrams}}};
    suite->protocol = testbed->protocol;
    suite->simulated = testbed->dataplane != NULL;
    suite->limits = plan->profile->limits;
    suite->observed = testbed->probes != NULL;
    suite->features =
        (struct features){.tls = plan->profile->tls.enabled,
                          .tls_required = plan->profile->tls.required,
                          .monitor_makes_rules = plan->profile->monitor_makes_rules,
                          .restart = suite->simulated || plan->profile->restart_command,
                          .end_sessions = suite->simulated || plan->profile->end_sessions_command,
                          .simulated = suite->simulated,
                          .dataplane = suite->simulated || suite->observed};
    VECTOR_PUSH(suite->results)->scenario = plan->sanity->items[SANITY_FIRST];
    VECTOR_EACH (struct scenario *const, scenario, *plan->scenarios)
        if (protocol_is((*scenario)->protocol, testbed->protocol))
            VECTOR_PUSH(suite->results)->scenario = *scenario;
    VECTOR_PUSH(suite->results)->scenario = plan->sanity->items[SANITY_LAST];

    run_sanity(&suite_run, 0);
    suite_run_measure(&suite_run);
    suite_run_query_admin(&suite_run);
    suite_run_queue_selection(&suite_run, false);
    run_queue(&suite_run);
    /* These may fill a small target for the rest of the run. */
    suite_run_queue_selection(&suite_run, true);
    run_queue(&suite_run);
    if (plan->scenario_generator)
        plan->scenario_generator->run(plan->scenario_generator, &suite_run, &suite_run.context);
    run_last_sanity(&suite_run);

    suite_run.context.oracle_ops->destroy(suite_run.context.oracle);
    if (suite_run.context.own)
        suite_run.context.runner_ops->release_context(&suite_run.context);
    hash_clear(&suite_run.identifiers.seen, free);
    patience_free(&suite_run.context.patience);
    free(suite_run.excuses.items);
    free(suite_run.queue.items);
    free(suite_run.running.items);
    free(suite_run.abort_reason);
}
