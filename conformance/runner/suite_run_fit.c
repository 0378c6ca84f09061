/* Fits the run to what was measured: how many scenarios run at once, and which must run alone. */
#include "conformance/runner/suite_run_parts.h"

enum { FEWEST_JOBS = 2, MOST_JOBS = 64, FEW_CONNECTIONS = 2 };

/* How long the run's own requests may wait in the target's queue. Lifetimes can be 1 s. */
#define LONGEST_QUEUE (400 * MILLISECOND)
/* The most of the target's time that one shipped scenario may take in a larger selection. */
#define LONGEST_SERVICE (30 * SECOND)

static const struct measurements *measured_of(const struct suite_run *suite_run)
{
    return &suite_run->context.suite->features.measured;
}

/* By Little's law, a target is kept busy by round trip / service time requests in flight. */
size_t suite_run_jobs(const struct suite_run *suite_run)
{
    const struct measurements *measured = measured_of(suite_run);
    if (suite_run->context.testbed->renew)
        return 1;
    if (suite_run->plan->jobs)
        return suite_run->plan->jobs;
    if (suite_run->context.suite->features.fast || suite_run->grants_at_once)
        return USUAL_JOBS;
    sim_time service = MAX_OF(measured->service_time, MILLISECOND);
    sim_time jobs = MAX_OF(measured->round_trip / service,
                           MIN_OF(LONGEST_QUEUE / service, (sim_time)USUAL_JOBS));
    return (size_t)MIN_OF(MAX_OF(jobs, (sim_time)FEWEST_JOBS), (sim_time)MOST_JOBS);
}

struct job suite_run_new_job(const struct suite_run *suite_run, size_t index,
                             const struct scenario *scenario)
{
    struct job job = {.index = index, .demand = scenario_demand(scenario)};
    sim_time queued = (sim_time)job.demand.largest_write * measured_of(suite_run)->service_time;
    if (scenario->disrupts)
        job.isolation = ISOLATION_EXCLUSIVE;
    else if (scenario->alone || queued > LONGEST_QUEUE)
        job.isolation = ISOLATION_RULES;
    return job;
}

bool suite_run_has_connections_for(const struct suite_run *suite_run, const struct job *job)
{
    size_t limit = measured_of(suite_run)->connections;
    size_t needed = job->demand.connections;
    VECTOR_EACH (const struct job, other, suite_run->running)
        needed += other->demand.connections;
    return !limit || needed <= limit || !suite_run->running.count;
}

bool suite_run_has_few_connections(const struct suite_run *suite_run)
{
    size_t limit = measured_of(suite_run)->connections;
    return limit && limit <= FEW_CONNECTIONS;
}

bool suite_run_waits_in_turn(const struct suite_run *suite_run, const struct job *job,
                             const struct scenario *scenario)
{
    bool waits =
        scenario_only_waits(scenario) || (scenario->shipped && job->demand.waiting >= SECOND);
    return waits && suite_run_has_few_connections(suite_run) && !suite_run->context.testbed->renew;
}

bool suite_run_has_failed(const struct suite_run *suite_run)
{
    struct tally tally = {0};
    tally_add(&tally, suite_run->context.suite);
    return tally.verdicts[VERDICT_FAIL] > 0;
}

void suite_run_find_excess(const struct suite_run *suite_run, const struct job *job,
                           const struct scenario *scenario, struct buffer *reason)
{
    /* Each rule takes a second request to remove. */
    size_t requests = job->demand.requests * (scenario->touches_rules ? 2 : 1);
    sim_time service = (sim_time)requests * measured_of(suite_run)->service_time;
    if (service > LONGEST_SERVICE && job->demand.largest_write && scenario->shipped &&
        suite_run->plan->scenarios->count > 1)
        buffer_print(reason, "would keep this target busy for over 30 s; select it by itself");
    else if (suite_run_waits_in_turn(suite_run, job, scenario) && suite_run_has_failed(suite_run))
        buffer_print(reason, "would hold one of the target's few connections for long, and the run "
                             "has failed already");
}
