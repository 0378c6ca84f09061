/* Decides whether a scenario gets another attempt. */
#include <string.h>

#include "conformance/runner/steps.h"
#include "conformance/runner/suite_run_parts.h"

enum { MOST_ATTEMPTS = 3, MOST_LAST_SANITY_ATTEMPTS = 8, RETRY_SHARE = 8 };

#define LONG_ATTEMPT SECOND
/* A run that has failed spends this on further retries alone, or its share if that is more. */
#define RETRIES_AFTER_FAILURE (5 * SECOND)

/* A message with a prescribed time, such as for an expiry, may have been held up with the rest. */
static bool may_have_been_late(const struct execution *execution)
{
    const struct finding *cause = execution->result.cause;
    return execution->result.verdict == VERDICT_FAIL && !execution->timed_out && cause->received &&
           strcmp(cause->received, "nothing") == 0 &&
           execution->context->patience.last_hold_up > execution->started;
}

/* A target that has granted the sanity scenario's rule may refuse it a few times by chance. */
static unsigned most_attempts(const struct suite_run *suite_run, const struct job *job)
{
    const struct result *result = &job->execution->result;
    bool was_granted =
        job->index && result_is_sanity(result) && !suite_run->context.suite->lacks_plain_rule;
    return was_granted && result->verdict == VERDICT_INCONCLUSIVE ? MOST_LAST_SANITY_ATTEMPTS
                                                                  : MOST_ATTEMPTS;
}

/* Not on a built-in box, where a scenario must not depend on the others. */
static bool is_known_to_break(const struct run_context *context, const char *requirement)
{
    VECTOR_EACH (const struct result, result, context->suite->results)
        if (!context->testbed->renew && (result->verdict == VERDICT_FAIL || result->known_reason) &&
            requirement && result->cause->requirement &&
            strcmp(result->cause->requirement, requirement) == 0)
            return true;
    return false;
}

/* A late copy of an earlier request may have undone a later one, so a paced attempt decides. */
static bool may_have_been_reordered(const struct job *job)
{
    const struct execution *execution = job->execution;
    return execution->context->codec->datagrams && !job->paced &&
           execution->result.verdict == VERDICT_FAIL && !execution->result.cause->stateless &&
           !is_known_to_break(execution->context, execution->result.cause->requirement);
}

bool suite_run_should_retry(struct suite_run *suite_run, struct job *job)
{
    const struct execution *execution = job->execution;
    const struct result *result = &execution->result;
    if (!suite_run->abort_reason && may_have_been_reordered(job)) {
        job->paced = true;
        return true;
    }
    bool needs_pace = execution->context->codec->datagrams && !job->paced &&
                      result->verdict == VERDICT_INCONCLUSIVE;
    job->paced |= needs_pace;
    if (!suite_run->abort_reason && suite_run_retries_excuse(suite_run, job))
        return true;
    if (suite_run->abort_reason || job->attempts >= most_attempts(suite_run, job))
        return false;
    if (execution->wants_retry_alone || may_have_been_late(execution)) {
        job->isolation = MAX_OF(job->isolation, ISOLATION_RULES);
        return true;
    }
    if (result->verdict != VERDICT_INCONCLUSIVE)
        return false;
    bool maybe_disturbed = job->was_concurrent && !scenario_only_waits(result->scenario);
    if (maybe_disturbed)
        job->isolation =
            MAX_OF(job->isolation, execution->had_session ? ISOLATION_RULES : ISOLATION_EXCLUSIVE);
    return maybe_disturbed || needs_pace || result_is_sanity(result);
}

void suite_run_time_attempt(struct suite_run *suite_run, struct job *job)
{
    sim_time duration = execution_now(job->execution) - job->execution->started;
    /* An attempt may have ended before its timers began. */
    job->duration = MAX_OF(duration, job->demand.waiting);
    if (job->latest && job->isolation != ISOLATION_NONE && suite_run_has_failed(suite_run))
        suite_run->retried_after_failure += duration;
}

bool suite_run_retry_is_optional(const struct suite_run *suite_run, const struct job *job)
{
    const struct result *result = &job->execution->result;
    /* Paced attempts would use up the time for retries, and leave a violation unconfirmed. */
    if (job->paced && result->verdict == VERDICT_INCONCLUSIVE &&
        job->excuse.excuse.grade == GRADE_FALSE)
        return false;
    bool unconfirmed_failure =
        result->verdict == VERDICT_FAIL && (job->execution->attempt.overlaps || job->paced);
    /* A pass is repeated to test an excuse that it allowed for. */
    bool long_pass = result->verdict == VERDICT_PASS && scenario_only_waits(result->scenario);
    return (result->verdict == VERDICT_INCONCLUSIVE || unconfirmed_failure || long_pass) &&
           !suite_run->trying && !suite_run->context.testbed->renew && !result_is_sanity(result) &&
           !result->scenario->generated;
}

/* Repeats that may soon prove a fault come first, since a failure makes the others needless. */
enum urgency { URGENCY_WAITING_REPEAT, URGENCY_LONG_REPEAT, URGENCY_SHORT_REPEAT, URGENCY_USUAL };

static enum urgency urgency_of(const struct job *job)
{
    if (!job->latest || job->latest->verdict == VERDICT_FAIL)
        return URGENCY_USUAL;
    /* One that only waits takes a minute, in which no exclusive scenario can start. */
    if (scenario_only_waits(job->latest->scenario))
        return URGENCY_WAITING_REPEAT;
    if (job->isolation == ISOLATION_NONE)
        return URGENCY_USUAL;
    if (job->duration > LONG_ATTEMPT)
        return URGENCY_LONG_REPEAT;
    return job->excuse.excuse.grade == GRADE_FALSE ? URGENCY_USUAL : URGENCY_SHORT_REPEAT;
}

bool suite_run_postpones_retry(const struct suite_run *suite_run, const struct job *job)
{
    enum urgency urgency = urgency_of(job);
    for (size_t i = suite_run->queue_position;
         urgency < URGENCY_USUAL && i < suite_run->queue.count; i++)
        if (urgency_of(&suite_run->queue.items[i]) > urgency)
            return true;
    return false;
}

static bool is_violated(const struct suite *suite, const char *requirement)
{
    VECTOR_EACH (const struct result, result, suite->results)
        if (requirement && result->verdict == VERDICT_FAIL && result->cause->requirement &&
            strcmp(result->cause->requirement, requirement) == 0)
            return true;
    return false;
}

bool suite_run_forgoes_retry(const struct suite_run *suite_run, const struct job *job)
{
    const struct run_context *context = &suite_run->context;
    bool failed = job->latest && job->latest->verdict == VERDICT_FAIL;
    if (failed && is_violated(context->suite, job->latest->cause->requirement))
        return true;
    sim_time elapsed = context->testbed->scheduler->now - context->suite->results.items[0].started;
    /* A failure is worth a retry for as long as any time is left. */
    sim_time needed = failed ? 0 : job->duration;
    /* Retries that run beside each other take only as long as the longest. */
    if (job->isolation != ISOLATION_NONE)
        needed += suite_run->retried_after_failure;
    return job->latest && suite_run_has_failed(suite_run) &&
           needed > MAX_OF(RETRIES_AFTER_FAILURE, elapsed / RETRY_SHARE);
}

void suite_run_leave_unrepeated(const struct suite_run *suite_run, struct result *result)
{
    if (result->verdict == VERDICT_FAIL &&
        !is_violated(suite_run->context.suite, result->cause->requirement)) {
        result->verdict = VERDICT_INCONCLUSIVE;
        result->cause->kind = FINDING_FREEDOM;
        result->cause->requirement = NULL;
    }
    if (result->verdict == VERDICT_INCONCLUSIVE)
        result->cause->hint = "not repeated, since the run has failed already; select it by itself";
}

/*
 * The pause shrinks with each success, so a refusal by chance slows down only a few scenarios. It
 * shrinks more slowly each time that it has turned out too short.
 */
static void adapt_pause(struct suite_run *suite_run, const struct job *job)
{
    sim_time decrease = suite_run->pause / 32 >> MIN_OF(suite_run->short_pauses, 8U);
    if (!suite_run->context.testbed->renew)
        suite_run->pause = MAX_OF(suite_run->pause - decrease, job->pause);
    if (suite_run->pause < MILLISECOND)
        suite_run->pause = 0;
}

/* Several attempts may be turned away for the same short pause, which then grows only once. */
static void lengthen_pause(struct suite_run *suite_run, const struct attempt *refused)
{
    if (refused->pause < suite_run->pause || suite_run->pause >= LONGEST_PAUSE / 2)
        return;
    suite_run->short_pauses += suite_run->pause >= suite_run_longer_pause(0);
    suite_run->pause = MAX_OF(suite_run->pause * 3 / 2, suite_run_longer_pause(0));
}

bool suite_run_was_crowded_out(struct suite_run *suite_run, struct job *job)
{
    const struct execution *execution = job->execution;
    struct measurements *measured = &suite_run->context.suite->features.measured;
    bool turned_away = (execution->turned_away && execution->result.verdict != VERDICT_PASS) ||
                       (execution->target_lost && measured->connections);
    if (!turned_away)
        adapt_pause(suite_run, job);
    if (suite_run->abort_reason || !suite_run->context.suite->has_features)
        return false;
    /* A target that was silent on all connections may have been blocked by another scenario's. */
    if (job->was_concurrent && (turned_away || execution->target_lost)) {
        if (turned_away && execution->others_open >= SESSIONS_MEASURED)
            measured->connections = execution->others_open;
        else if (turned_away && measured->connections)
            lengthen_pause(suite_run, &execution->attempt);
        job->isolation = ISOLATION_EXCLUSIVE;
        return true;
    }
    if (!turned_away || execution->timed_out)
        return false;
    /* The target may not have freed the place of the previous connection yet. */
    job->pause = job->turned_away++ ? suite_run_longer_pause(job->pause)
                                    : MAX_OF(suite_run->pause, suite_run_longer_pause(0));
    job->isolation = ISOLATION_EXCLUSIVE;
    if (job->pause <= LONGEST_PAUSE && !(suite_run->pauses_are_vain && job->turned_away > 1))
        return true;
    suite_run->pauses_are_vain = !suite_run->context.testbed->renew;
    job->pause = 0;
    return false;
}
