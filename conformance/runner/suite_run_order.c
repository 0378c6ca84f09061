/* The order in which the selected scenarios start. */
#include <stdlib.h>

#include "conformance/runner/suite_run_parts.h"
#include "conformance/scenario/selection.h"

/* In real time, scenarios that wait start first, if the target has room for them.
 */
enum rank {
    RANK_FILLS_SESSIONS,
    RANK_ONLY_WAITS,
    RANK_LEADS,
    RANK_WAITS,
    RANK_ORDINARY,
    RANK_WAITS_BESIDE_WAITS,
    RANK_BESIDE_WAITS,
    RANK_CYCLES_SESSIONS,
    RANK_ALONE,
    RANK_OVERLAPS,
    RANK_EXCLUSIVE,
    RANK_WAITS_IN_TURN,
    RANK_GENERATED,
    RANK_ONLY_WAITS_IN_TURN,
    RANK_COUNT
};

static enum rank start_rank(const struct suite_run *suite_run, const struct job *job)
{
    const struct scenario *scenario = job_result(suite_run, job)->scenario;
    if (suite_run_waits_in_turn(suite_run, job, scenario))
        return scenario_only_waits(scenario) ? RANK_ONLY_WAITS_IN_TURN : RANK_WAITS_IN_TURN;
    if (suite_run->context.testbed->renew || scenario_only_waits(scenario))
        return RANK_ONLY_WAITS;
    /* A target that leaks sessions would otherwise pass for one that serves only a few. */
    if (job->demand.fills_sessions)
        return suite_run_may_overlap(suite_run, job, scenario) ? RANK_CYCLES_SESSIONS
                                                               : RANK_FILLS_SESSIONS;
    /* The same holds for one kind of rule: after a leak, the target would seem to lack it. */
    if (scenario_has_tag(scenario, "early"))
        return RANK_FILLS_SESSIONS;
    if (job->leads)
        return RANK_LEADS;
    if (scenario->generated)
        return RANK_GENERATED;
    if (job->isolation == ISOLATION_EXCLUSIVE)
        return RANK_EXCLUSIVE;
    if (job->isolation == ISOLATION_NONE)
        return scenario->slow || job->demand.waiting ? RANK_WAITS : RANK_ORDINARY;
    if (!suite_run_may_overlap(suite_run, job, scenario))
        return RANK_ALONE;
    if (suite_run_is_distant(suite_run))
        return RANK_OVERLAPS;
    return job->demand.waiting ? RANK_WAITS_BESIDE_WAITS : RANK_BESIDE_WAITS;
}

void suite_run_queue_selection(struct suite_run *suite_run, bool leaving_rules)
{
    const struct suite *suite = suite_run->context.suite;
    VECTOR(struct job) jobs = {0};
    for (size_t i = 1; i + 1 < suite->results.count; i++)
        if (suite_run_leaves_rules(suite_run, suite->results.items[i].scenario) == leaving_rules)
            *VECTOR_PUSH(jobs) = suite_run_new_job(suite_run, i, suite->results.items[i].scenario);
    VECTOR_EACH (struct job, job, jobs)
        for (const struct job *earlier = jobs.items; job->demand.fill_key && earlier < job;
             earlier++)
            job->repeats_fill |= earlier->demand.fill_key == job->demand.fill_key;
    VECTOR_EACH (struct job, job, jobs) {
        job->leads = suite_run_may_lead(suite_run, job, job_result(suite_run, job)->scenario);
        if (job->leads)
            break;
    }
    for (enum rank rank = 0; rank < RANK_COUNT; rank++)
        VECTOR_EACH (const struct job, job, jobs)
            if (start_rank(suite_run, job) == rank)
                *VECTOR_PUSH(suite_run->queue) = *job;
    free(jobs.items);
}
