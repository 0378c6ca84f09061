/* The phases after the steps: settle, remove the rules, end the sessions, check the target. */

#include "conformance/runner/agent_connection.h"
#include "conformance/runner/runner_ops.h"

enum { REMOVALS_PER_WRITE = 256, MOST_REMOVAL_SESSIONS = 3, MOST_REMOVAL_TRIES = 3 };

#define LATE_CLOSE (200 * MILLISECOND)

static bool is_on_target(const struct execution *execution, const struct known_rule *rule)
{
    return rule->end == RULE_LIVES && rule->current && execution_now(execution) < rule->latest_end;
}

static struct agent_connection *ready_agent(const struct execution *execution, enum role role)
{
    VECTOR_EACH (struct agent_connection *, agent, execution->agents)
        if ((*agent)->role == role && agent_connection_ready(*agent))
            return *agent;
    return NULL;
}

bool execution_will_remove_through(const struct agent_connection *agent)
{
    const struct execution *execution = agent->execution;
    LIST_EACH (const struct known_rule, rule, execution->scope.rules, of_scope)
        if (is_on_target(execution, rule) && rule->owner == agent->role)
            return ready_agent(execution, agent->role) == agent;
    return false;
}

static void close_all(struct execution *execution)
{
    VECTOR_EACH (struct agent_connection *, agent, execution->agents)
        agent_connection_close(*agent, STREAM_FINISH);
}

enum progress execution_open_session(struct execution *execution, const char *name, enum role role)
{
    struct agent_connection *agent = execution_find_agent(execution, name);
    if (execution->unreachable)
        return PROGRESS_DONE;
    if (!agent || !agent_connection_connected(agent) || agent->role != role) {
        if (execution->context->suite->features.measured.connections)
            close_all(execution);
        if (!execution_may_connect(execution))
            return PROGRESS_WAITING;
        if (execution->step_state++ == MOST_REMOVAL_SESSIONS)
            return PROGRESS_DONE;
        agent_connection_dial(execution, name, role);
        return PROGRESS_AGAIN;
    }
    if (!agent->has_received)
        client_open_session(&agent->client);
    else if (agent_connection_state(agent).phase == PHASE_NOAUTH && agent->replies == 1)
        agent_connection_authenticate(agent);
    else
        agent_connection_close(agent, STREAM_FINISH);
    return PROGRESS_AGAIN;
}

/* No removal is left to ask for, unless the target has refused some for lack of resources. */
static enum progress retry_or_count_rules_left(struct execution *execution)
{
    enum progress progress = excuse_removal_advance(execution);
    LIST_EACH (struct known_rule, rule, execution->scope.rules, of_scope) {
        if (progress == PROGRESS_AGAIN)
            rule->removal_tries = MIN_OF(rule->removal_tries, MOST_REMOVAL_TRIES - 1U);
        else if (progress == PROGRESS_DONE)
            execution->result.rules_left += is_on_target(execution, rule) && !rule->doubtful;
    }
    return progress;
}

static enum progress remove_rules(struct execution *execution)
{
    struct agent_connection *agent = NULL;
    size_t asked = 0;
    size_t most = execution_floods_distant_target(execution) ? DISTANT_REQUESTS_PER_WRITE
                                                             : REMOVALS_PER_WRITE;
    bool drops_pipelined = patience_has_missed(&execution->context->patience,
                                               (struct wait){WAIT_REPLY, SUBJECT_PIPELINED});
    LIST_EACH (struct known_rule, rule, execution->scope.rules, of_scope) {
        /* A rule that an administrator has enabled may have become that agent's. */
        enum role role = rule->owner_unsure && rule->removal_tries ? ROLE_ADMIN : rule->owner;
        if (!execution->context->profile->has_role[role])
            role = rule->owner;
        if (!is_on_target(execution, rule) || rule->removal_tries >= MOST_REMOVAL_TRIES ||
            (agent && agent->role != role))
            continue;
        if (!agent && !(agent = ready_agent(execution, role))) {
            enum progress progress = execution_open_session(execution, "(remove)", role);
            if (progress != PROGRESS_DONE)
                return progress;
            break;
        }
        rule->removal_tries++;
        execution->context->runner_ops->ask_removal(agent, rule);
        if (++asked == most || drops_pipelined)
            break;
    }
    if (!agent)
        return retry_or_count_rules_left(execution);
    agent_connection_send(agent, NULL);
    return PROGRESS_AGAIN;
}

/*
 * Other scenarios test the end of a session. Here it is left out where it would hold up the run: on
 * a slow target, and on one whose late close keeps one of its few places taken.
 */
static bool ends_by_request(const struct execution *execution)
{
    const struct run_context *context = execution->context;
    const struct features *features = &context->suite->features;
    if (!context->protocol->client->has_end_request)
        return false;
    if (features->measured.connections)
        return context->patience.slowest[WAIT_CLOSE] < features->measured.round_trip + LATE_CLOSE;
    return features->fast || !features->measured.round_trip;
}

static enum progress end_sessions(struct execution *execution)
{
    if (execution->step_state++ || !ends_by_request(execution)) {
        close_all(execution);
        return PROGRESS_DONE;
    }
    VECTOR_EACH (struct agent_connection *, agent, execution->agents) {
        if (agent_connection_ready(*agent))
            client_end_session(&(*agent)->client);
        else
            agent_connection_close(*agent, STREAM_FINISH);
    }
    return PROGRESS_AGAIN;
}

/* After a timeout or a lost connection: a violation if the target still answers, else an error. */
static enum progress check_target(struct execution *execution)
{
    bool in_doubt = execution->pending_error && execution->result.verdict != VERDICT_FAIL;
    bool known_alive = execution->context->suite->has_features;
    if (!known_alive && execution->result.verdict == VERDICT_FAIL &&
        !execution->context->suite->simulated)
        return execution_recognise_protocol(execution);
    if (!in_doubt)
        return PROGRESS_DONE;
    struct agent_connection *agent = execution_find_agent(execution, "(probe)");
    if (!known_alive && execution_diagnose_target(execution) != PROGRESS_DONE)
        return PROGRESS_WAITING;
    if (known_alive && (!agent || (!agent->has_received && agent_connection_connected(agent)))) {
        enum progress progress = execution_open_session(execution, "(probe)", ROLE_OWNER);
        if (progress != PROGRESS_DONE)
            return progress;
    }
    execution->target_lost = !agent || !agent->has_received;
    if (!execution->target_lost && execution->pending_error->kind == FINDING_VIOLATION) {
        finding_free(execution->result.cause);
        execution->result.cause = execution->pending_error;
        execution->result.verdict = VERDICT_FAIL;
        execution->pending_error = NULL;
    }
    return PROGRESS_DONE;
}

/* Deferred violations are decided first: a round trip would only report the same fault twice. */
static enum progress settle_finally(struct execution *execution)
{
    enum verdict verdict = execution->result.verdict;
    if (verdict == VERDICT_FAIL || verdict == VERDICT_ERROR)
        return PROGRESS_DONE;
    /*
     * A late notification of a rule's end may still explain the failed assertion. Datagrams
     * get a second attempt instead.
     */
    struct wait explanation = {WAIT_NOTIFICATION, SUBJECT_EXPLANATION};
    if (execution->failed_assertion && !execution->step_state++)
        execution->until = execution_now(execution);
    if (execution->failed_assertion && verdict == VERDICT_PASS && execution->scope.rules.first &&
        !execution->routine_state && !execution->context->codec->datagrams) {
        if (!execution_waited(execution, explanation, execution->until))
            return PROGRESS_WAITING;
        patience_missed(&execution->context->patience, explanation);
    }
    if (!execution->routine_state && !execution_resolve_deferred(execution))
        return PROGRESS_WAITING;
    return execution->result.verdict == VERDICT_FAIL ? PROGRESS_DONE : execution_settle(execution);
}

enum progress execution_tear_down(struct execution *execution)
{
    enum progress progress = PROGRESS_DONE;
    switch (execution->phase) {
    case EXECUTION_SETTLE:
        progress = excuse_control_advance(execution);
        return progress == PROGRESS_DONE ? settle_finally(execution) : progress;
    case EXECUTION_REMOVE_RULES:
        return remove_rules(execution);
    case EXECUTION_END_SESSIONS:
        return end_sessions(execution);
    default:
        return check_target(execution);
    }
}
