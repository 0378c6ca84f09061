/* Waiting for notifications and closes, with the patience of patience.h. */
#include "conformance/runner/agent_connection.h"

#define LONGEST_WITH_REFRESHES (120 * SECOND)

sim_time execution_next_deadline(struct execution *execution, struct wait wait, sim_time since,
                                 sim_time now)
{
    const struct patience *patience = &execution->context->patience;
    sim_time usual = patience_usual(patience, wait.kind);
    sim_time limit = patience_limit(patience, wait);
    if (limit <= usual || now < since + usual)
        return since + MIN_OF(limit, usual);
    /* No scenario starts from now on, so the replies to the others come to an end. */
    execution->overdue = true;
    return MAX_OF(since + limit, patience->last_reply + usual);
}

bool execution_waited(struct execution *execution, struct wait wait, sim_time since)
{
    sim_time deadline = execution_next_deadline(execution, wait, since, execution->alarm_fired);
    if (!execution_reached(execution, deadline))
        return false;
    execution->overdue = false;
    return true;
}

void execution_review_waits(struct execution *execution)
{
    struct scheduler *scheduler = execution->context->testbed->scheduler;
    VECTOR_EACH (struct agent_connection *, agent, execution->agents)
        if (timer_is_pending(&(*agent)->deadline) && !(*agent)->control)
            timer_start(scheduler, &(*agent)->deadline, scheduler->now);
    execution_wake(execution);
}

/* The oracle adds the profile's tolerance to the time of each event. */
static sim_time time_of_event(const struct execution *execution, sim_time due)
{
    return due - execution->context->profile->tolerances.notification;
}

bool execution_resolve_deferred(struct execution *execution)
{
    static const struct wait explanation = {WAIT_NOTIFICATION, SUBJECT_EXPLANATION};
    sim_time due = oracle_deferred_until(&execution->scope);
    if (!due)
        return true;
    if (!execution_waited(execution, explanation, time_of_event(execution, due)))
        return false;
    execution->context->oracle_ops->settle_deferred(&execution->scope);
    if (execution->result.verdict == VERDICT_FAIL)
        patience_missed(&execution->context->patience, explanation);
    return true;
}

static enum wait_kind kind_expected(const struct execution *execution)
{
    VECTOR_EACH (struct agent_connection *const, agent, execution->agents)
        if ((*agent)->client.stream && agent_connection_state(*agent).phase == PHASE_ENDING)
            return WAIT_CLOSE;
    return WAIT_NOTIFICATION;
}

/* Once a scenario has gone wrong, its wait may end with an expiry instead of an arrival. */
static void record_arrival(struct execution *execution)
{
    if (execution->expected.pending && execution->result.verdict == VERDICT_PASS)
        patience_saw(&execution->context->patience, execution->expected.kind,
                     execution_now(execution) - execution->expected.since);
    execution->expected.pending = execution->overdue = false;
}

bool execution_await_expected(struct execution *execution)
{
    struct run_context *context = execution->context;
    sim_time due = context->oracle_ops->expected_until(&execution->scope);
    if (due == TIME_NEVER)
        return execution_reached(execution, TIME_NEVER);
    if (due && due == oracle_deferred_until(&execution->scope))
        return execution_resolve_deferred(execution) && execution_await_expected(execution);
    struct wait wait = {due ? kind_expected(execution) : WAIT_NOTIFICATION};
    if (!due || wait.kind != execution->expected.kind)
        record_arrival(execution);
    if (!due)
        return true;
    execution->expected.pending = true;
    execution->expected.kind = wait.kind;
    execution->expected.since = time_of_event(execution, due);
    /* A short wait begins after the round trip, which shows that the target is not held up. */
    sim_time since = patience_has_missed(&context->patience, wait)
                         ? MAX_OF(execution->expected.since, execution->until)
                         : execution->expected.since;
    if (!execution_waited(execution, wait, since))
        return false;
    execution->expected.pending = false;
    patience_missed(&context->patience, wait);
    return true;
}

/* The close whose place the next connection will take, if the target frees places in order. */
static sim_time relevant_close(const struct execution *execution)
{
    const struct run_context *context = execution->context;
    size_t limit = context->suite->features.measured.connections;
    if (!execution->attempt.counts_places || !limit)
        return execution->last_close;
    size_t unused = limit > context->connections ? limit - context->connections : 1;
    return context->closes[MIN_OF(unused, (size_t)CLOSES_KEPT) - 1];
}

bool execution_may_connect(struct execution *execution)
{
    return !execution->attempt.pause ||
           execution_reached(execution, relevant_close(execution) + execution->attempt.pause);
}

/* If each refresh is due before the last is answered, the agent is never idle and no step runs. */
void execution_limit_refreshes(struct execution *execution)
{
    if (!execution->features.fast && execution->phase == EXECUTION_STEPS &&
        execution_now(execution) - execution->started > LONGEST_WITH_REFRESHES)
        execution_give_up(execution, VERDICT_INCONCLUSIVE,
                          "the target is too slow to keep the scenario's rules extended");
}
