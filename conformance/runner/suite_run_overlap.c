/*
 * Scenarios that run alone take most of the time. Many do so only as a precaution: they name an
 * ended rule, whose identifier another scenario's rule might have by then, or make a disable rule
 * on their own addresses. If the target has reused no identifier in the rest of the run, they
 * overlap. Any result but a pass is repeated alone. If it has, only those with a timer overlap, and
 * only each other: they make their rules before they wait, so they seldom get an ended identifier.
 *
 * Two kinds of <fill> overlap as well. One opens a single session again and again, and needs the
 * target to itself only if that has few places. The other has been tried by an earlier scenario,
 * and did not fill the target.
 *
 * On a distant target they run side by side. On any other they start only while all others are in
 * a <wait> or past their steps, since a new rule could hide what an ended one has left behind.
 */
#include "conformance/runner/steps.h"
#include "conformance/runner/suite_run_parts.h"

enum { IDENTIFIERS_TO_TRUST = 20 };

bool suite_run_is_distant(const struct suite_run *suite_run)
{
    return !suite_run->context.suite->features.fast && suite_run_jobs(suite_run) > USUAL_JOBS;
}

static bool overlap_pays(const struct suite_run *suite_run)
{
    return suite_run_is_distant(suite_run) || (!suite_run_has_few_connections(suite_run) &&
                                               suite_run_jobs(suite_run) > 1 && !suite_run->trying);
}

bool suite_run_may_overlap(const struct suite_run *suite_run, const struct job *job,
                           const struct scenario *scenario)
{
    if (job->repeated || job->leads || !overlap_pays(suite_run))
        return false;
    if (job->demand.fills_sessions)
        return job->demand.cycles_sessions && scenario->shipped &&
               !suite_run->context.suite->features.measured.connections;
    if (job->repeats_fill || scenario->alone_if_near)
        return job->isolation == ISOLATION_RULES && suite_run_is_distant(suite_run);
    /* The rules are listed in advance only for the administrator; see suite_run_may_lead(). */
    if (scenario->reaches_other_rules && !scenario->roles[ROLE_ADMIN] &&
        !suite_run_is_distant(suite_run))
        return false;
    return scenario->may_overlap && job->isolation == ISOLATION_RULES;
}

/* Before its first disable rule, a run lists the target's own rules. It must be alone for that. */
bool suite_run_may_lead(const struct suite_run *suite_run, const struct job *job,
                        const struct scenario *scenario)
{
    return scenario->may_overlap && scenario->reaches_other_rules && !job->demand.waiting &&
           !suite_run_is_distant(suite_run) && suite_run_may_overlap(suite_run, job, scenario);
}

static bool overlap_is_safe(const struct suite_run *suite_run, const struct job *job)
{
    if (job->demand.fills_sessions)
        return true;
    if (suite_run->identifiers.reused)
        return job->demand.waiting && !job->repeats_fill;
    return suite_run->identifiers.seen.count >= IDENTIFIERS_TO_TRUST &&
           (!job->repeats_fill ||
            fill_is_known_to_be_large(&suite_run->context.fills, job->demand.fill_key));
}

void suite_run_consider_overlap(const struct suite_run *suite_run, struct job *job,
                                const struct scenario *scenario)
{
    if (!suite_run_may_overlap(suite_run, job, scenario) || !overlap_is_safe(suite_run, job))
        return;
    job->overlaps = true;
    job->isolation = ISOLATION_NONE;
}

bool suite_run_overlap_must_wait(const struct suite_run *suite_run, const struct job *job,
                                 const struct job *running)
{
    const struct execution *other = running->execution;
    if (!job->overlaps || !other->attempt.scenario->touches_rules)
        return false;
    if (suite_run->identifiers.reused && !job->demand.fills_sessions && !running->overlaps)
        return true;
    return !suite_run_is_distant(suite_run) && other->phase == EXECUTION_STEPS &&
           !execution_is_in_wait(other);
}

static void record_identifiers(struct suite_run *suite_run, const struct execution *execution)
{
    struct hash_table *seen = &suite_run->identifiers.seen;
    LIST_EACH (const struct known_rule, rule, execution->scope.rules, of_scope) {
        uint64_t key = rule->is_group ? (uint64_t)1 << 32 | rule->gid : rule->pid;
        if (hash_find(seen, key))
            suite_run->identifiers.reused = true;
        else
            hash_insert(seen, memory_new(sizeof(struct hash_node)), key);
    }
}

bool suite_run_end_overlap(struct suite_run *suite_run, struct job *job)
{
    bool overlapped = job->overlaps;
    job->overlaps = false;
    if (overlap_pays(suite_run) && !suite_run->identifiers.reused)
        record_identifiers(suite_run, job->execution);
    if (overlapped)
        job->isolation = MAX_OF(job->isolation,
                                job->demand.fills_sessions ? ISOLATION_EXCLUSIVE : ISOLATION_RULES);
    /* Lost sessions stay lost, so no second attempt could show their loss again. */
    return overlapped && job->execution->result.verdict != VERDICT_PASS &&
           !suite_run->abort_reason &&
           !(job->demand.fills_sessions && suite_run->context.fills.has_leaked);
}
