/*
 * Tests an excuse within an attempt that runs alone, while the scenario's rules still exist.
 *
 *     ROUND_TRIP --> REPEAT --> CONTROL --> NEW_SESSION --> NEW_CONTROL --> DONE
 *
 * The excused request is sent again: another answer shows that the excuse came by chance. Then the
 * plainest rule is asked for. A target that refuses this control too is full or busy, and nothing
 * is held against it. If the scenario holds no rule, the session may be what is broken, so a new
 * session asks again.
 */
#include "conformance/runner/agent_connection.h"
#include "conformance/runner/own_rules.h"
#include "conformance/runner/runner_ops.h"

enum stage {
    STAGE_START,
    STAGE_ROUND_TRIP,
    STAGE_REPEAT,
    STAGE_CONTROL,
    STAGE_NEW_SESSION,
    STAGE_NEW_CONTROL,
    STAGE_DONE
};

static const char control_agent[] = "(control)";

/* The number differs between attempts, so that nothing which the target counts stays in step. */
static void send_round_trips(struct agent_connection *agent)
{
    for (unsigned i = 0; i <= agent->execution->attempt.number % 2; i++)
        agent->execution->context->runner_ops->ask_round_trip(agent);
    agent_connection_send(agent, NULL);
}

/* If a session ends for what came earlier, and not for the step, it now ends before the step. */
bool excuse_control_pad(struct execution *execution)
{
    const struct excuse_record *tested = &execution->attempt.tested;
    if (tested->excuse.kind != EXCUSE_SESSION_END || tested->position != execution->position ||
        execution->excuses.padded)
        return false;
    execution->excuses.padded = true;
    VECTOR_EACH (struct agent_connection *, agent, execution->agents)
        if (agent_connection_ready(*agent))
            send_round_trips(*agent);
    return true;
}

static bool can_repeat(const struct excuses *excuses)
{
    return excuses->step && excuses->step->kind == STEP_REQUEST &&
           excuses->worst.excuse.resource != RESOURCE_SESSION &&
           agent_connection_ready(excuses->agent);
}

/* Later steps may have ended a rule that it names, whose identifier may be another's by now. */
static void repeat_request(struct execution *execution)
{
    struct agent_connection *agent = execution->excuses.agent;
    struct values values = {.environment = &execution->environment,
                            .step = execution->excuses.step};
    const char *name = step_text(values.step, "rule");
    const struct named_rule *named = name ? environment_rule(values.environment, name) : NULL;
    if (named && named->rule && named->rule->end != RULE_LIVES &&
        execution->position != execution->excuses.worst.position)
        return;
    execution_log(execution, agent->name, "repeats the request that got an excuse");
    agent_connection_prepare(agent, &values);
    if (values.problem.size) {
        buffer_clear(&agent->outgoing);
        agent->awaited.count = 0;
    }
    agent_connection_send(agent, NULL);
    values_free(&values);
}

static void ask_control(struct agent_connection *agent)
{
    struct execution *execution = agent->execution;
    own_rules_free(execution);
    execution->excuses.controlling = true;
    execution_log(execution, agent->name, "asks for a control rule");
    own_rules_choose_agent(execution, agent);
    own_rule_ask(execution, SIDE_OUTSIDE, IP_V4, 0);
}

static bool can_configure(const struct agent_connection *agent)
{
    return agent->role <= ROLE_ADMIN && agent_connection_ready(agent);
}

/* A quota may be the agent's or the session's, so the one that got the excuse is preferred. */
static struct agent_connection *controlling_agent(const struct execution *execution)
{
    if (execution->excuses.worst.excuse.resource == RESOURCE_SESSION)
        return NULL;
    if (can_configure(execution->excuses.agent))
        return execution->excuses.agent;
    VECTOR_EACH (struct agent_connection *const, agent, execution->agents)
        if (can_configure(*agent))
            return *agent;
    return NULL;
}

static bool needs_new_session(const struct excuses *excuses)
{
    bool may_be_full = excuses->worst.excuse.kind == EXCUSE_SHORTAGE && excuses->held;
    return !excuses->control_worked && !(excuses->controlling && may_be_full);
}

/* The scenario's sessions make room, unless room for one more is what is tested. */
static void close_sessions(struct execution *execution)
{
    own_rules_free(execution);
    VECTOR_EACH (struct agent_connection *, agent, execution->agents)
        if (execution->excuses.worst.excuse.resource != RESOURCE_SESSION)
            agent_connection_close(*agent, STREAM_FINISH);
}

static enum progress open_new_session(struct execution *execution)
{
    struct excuses *excuses = &execution->excuses;
    struct agent_connection *agent = execution_find_agent(execution, control_agent);
    if (!agent || !agent_connection_ready(agent))
        return execution_open_session(execution, control_agent, ROLE_OWNER);
    excuses->stage = STAGE_NEW_CONTROL;
    if (excuses->worst.excuse.resource == RESOURCE_SESSION)
        excuses->control_worked = true;
    else
        ask_control(agent);
    return PROGRESS_AGAIN;
}

static bool is_tested(const struct execution *execution)
{
    const struct excuse *excuse = &execution->excuses.worst.excuse;
    enum verdict verdict = execution->result.verdict;
    return execution->attempt.tested.excuse.grade && !result_is_sanity(&execution->result) &&
           excuse->grade >= GRADE_PLAUSIBLE && excuse->kind != EXCUSE_EVENT &&
           verdict != VERDICT_FAIL && verdict != VERDICT_ERROR && !execution->exceeded_limit;
}

static enum progress advance(struct execution *execution)
{
    struct excuses *excuses = &execution->excuses;
    switch (excuses->stage++) {
    case STAGE_START:
        if (can_repeat(excuses))
            send_round_trips(excuses->agent);
        return PROGRESS_AGAIN;
    case STAGE_ROUND_TRIP:
        /* Without those rules, neither answer would say whether the target had been full. */
        if (excuses->worst.excuse.kind == EXCUSE_SHORTAGE &&
            excuses_count_held(execution, excuses->worst.excuse.resource) < excuses->held)
            excuses_lower(execution, excuses->worst.excuse.grade == GRADE_FALSE ? GRADE_PLAUSIBLE
                                                                                : GRADE_LIMIT);
        if (can_repeat(excuses))
            repeat_request(execution);
        return PROGRESS_AGAIN;
    case STAGE_REPEAT:
        /* No control is needed then. Leaving out some shifts a target that refuses every n-th. */
        if (excuses->transient && execution->attempt.number % 2)
            return PROGRESS_DONE;
        if (controlling_agent(execution))
            ask_control(controlling_agent(execution));
        return PROGRESS_AGAIN;
    case STAGE_CONTROL:
        if (!needs_new_session(excuses))
            return PROGRESS_DONE;
        close_sessions(execution);
        return PROGRESS_AGAIN;
    case STAGE_NEW_SESSION:
        excuses->stage = STAGE_NEW_SESSION;
        return open_new_session(execution);
    default:
        return PROGRESS_DONE;
    }
}

enum progress excuse_control_advance(struct execution *execution)
{
    struct excuses *excuses = &execution->excuses;
    if (excuses->stage == STAGE_DONE || (excuses->stage == STAGE_START && !is_tested(execution)))
        return PROGRESS_DONE;
    enum progress progress = is_tested(execution) ? advance(execution) : PROGRESS_DONE;
    if (progress == PROGRESS_DONE) {
        excuses->stage = STAGE_DONE;
        excuses->controlling = false;
        execution->step_state = 0;
    }
    return progress;
}

/* The shortage is over, and the request has got a refusal that its step allows for. */
static bool is_refused_as_expected(const struct excuses *excuses, const struct awaited *awaited,
                                   const struct exchange *exchange)
{
    return excuses->worst.excuse.kind == EXCUSE_SHORTAGE && exchange->function.valid &&
           exchange->reply_type != excuses->worst.message_type &&
           expectation_met(&awaited->expectation, exchange->reply_type);
}

void excuse_control_take_reply(struct execution *execution, const struct awaited *awaited,
                               const struct exchange *exchange)
{
    struct excuses *excuses = &execution->excuses;
    bool proper = exchange->judgement <= JUDGED_TOLERATED;
    /* The refusal may have changed the state, and with it the answer that is due. */
    if (excuses->stage == STAGE_REPEAT && awaited->step)
        excuses->transient |= (proper && exchange->requirement == excuses->worst.requirement) ||
                              is_refused_as_expected(excuses, awaited, exchange);
    if (!excuses->controlling)
        return;
    excuses->control_worked |= proper && exchange->rule && !exchange->rule->is_group;
    excuses->control_blamed |= exchange->excuse.grade >= GRADE_UNSUPPORTED &&
                               exchange->excuse.kind == EXCUSE_REQUEST &&
                               exchange->reply_type == excuses->worst.message_type;
}

/* Then rules from before the run may fill it. */
static bool has_shrunk_box(const struct execution *execution)
{
    VECTOR_EACH (const struct step, step, execution->attempt.scenario->steps)
        if (step->kind == STEP_CONFIGURE)
            return true;
    return false;
}

void excuse_control_conclude(struct execution *execution)
{
    struct excuses *excuses = &execution->excuses;
    struct excuse *excuse = &excuses->worst.excuse;
    bool of_session = excuse->resource == RESOURCE_SESSION;
    if (excuses->transient)
        excuses_lower(execution, excuses->had_worked ? GRADE_CHANCE : GRADE_PLAUSIBLE);
    if (excuses->stage != STAGE_DONE || excuses->transient || excuses->control_worked)
        return;
    /* The sanity scenario's rule is as plain as the control, and was granted with no other held. */
    if (excuses->control_blamed && excuses->held && excuse->grade >= GRADE_UNSUPPORTED &&
        !execution->context->suite->lacks_plain_rule) {
        excuse->grade = GRADE_FALSE;
        return;
    }
    bool full =
        (excuses->held || has_shrunk_box(execution) || execution->context->rules_linger) &&
        (excuse->kind == EXCUSE_SHORTAGE || (of_session && excuse->kind == EXCUSE_SESSION_END));
    excuses_lower(execution, full ? GRADE_LIMIT : GRADE_PLAUSIBLE);
}
