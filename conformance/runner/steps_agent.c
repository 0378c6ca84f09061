/* The steps that connect, send and disconnect. */
#include "conformance/config/xml.h"
#include "conformance/runner/agent_connection.h"
#include "conformance/runner/runner_ops.h"
#include "conformance/scenario/verify.h"

#define LONGEST_WRITE (400 * MILLISECOND) /* of the target's time */

static void discard_prepared(struct execution *execution)
{
    VECTOR_EACH (struct agent_connection *, agent, execution->active) {
        buffer_clear(&(*agent)->outgoing);
        (*agent)->awaited.count = 0;
    }
}

/* On a real device, the run never changes a rule that it did not make. */
static bool bytes_spare_foreign_rules(struct execution *execution, struct agent_connection *agent,
                                      struct span bytes)
{
    const struct run_context *context = execution->context;
    size_t size = 0;
    for (; !context->suite->simulated && (size = context->codec->measure(bytes));
         bytes = span_from(bytes, size))
        if (!context->runner_ops->spares_foreign_rules(execution, agent,
                                                       (struct span){bytes.data, size}))
            return false;
    return true;
}

static bool datagrams_spare_foreign_rules(struct agent_connection *agent)
{
    const uint8_t *next = agent->outgoing.data;
    VECTOR_EACH (const struct awaited, awaited, agent->awaited) {
        if (!awaited->unsent)
            continue;
        if (!bytes_spare_foreign_rules(agent->execution, agent,
                                       (struct span){next, awaited->unsent}))
            return false;
        next += awaited->unsent;
    }
    return true;
}

/* Sends what the agents have prepared. Anything but PROGRESS_DONE has sent none of it. */
static enum progress send_prepared(struct execution *execution, struct values *values)
{
    struct split split = request_split(values);
    enum progress progress =
        execution_values_ok(execution, values) ? PROGRESS_DONE : PROGRESS_AGAIN;
    struct buffer bytes = {0};
    struct agent_connection *sender = NULL;
    VECTOR_EACH (struct agent_connection *, agent, execution->active) {
        if (execution->context->codec->datagrams) {
            if (progress == PROGRESS_DONE && !datagrams_spare_foreign_rules(*agent))
                progress = PROGRESS_AGAIN;
        } else if ((*agent)->outgoing.size && !agent_connection_state(*agent).mid_message) {
            buffer_append(&bytes, (*agent)->outgoing.data, (*agent)->outgoing.size);
            sender = !sender || (*agent)->role == ROLE_ADMIN ? *agent : sender;
        }
    }
    if (progress == PROGRESS_DONE && sender &&
        !bytes_spare_foreign_rules(execution, sender, buffer_span(&bytes)))
        progress = PROGRESS_AGAIN;
    buffer_free(&bytes);
    if (progress != PROGRESS_DONE || execution->phase != EXECUTION_STEPS) {
        discard_prepared(execution);
        return PROGRESS_AGAIN;
    }
    VECTOR_EACH (struct agent_connection *, agent, execution->active)
        agent_connection_send(*agent, &split);
    return PROGRESS_DONE;
}

static enum progress conclude(struct execution *execution)
{
    VECTOR_EACH (struct agent_connection *, agent, execution->active)
        agent_connection_conclude(*agent);
    return PROGRESS_DONE;
}

enum progress step_request(struct execution *execution, struct values *values)
{
    if (execution->step_state)
        return conclude(execution);
    struct agent_connection *agent = execution_step_agent(execution, values->step);
    if (agent)
        agent_connection_prepare(agent, values);
    execution->step_state = send_prepared(execution, values) == PROGRESS_DONE;
    return PROGRESS_AGAIN;
}

static void prepare_children(struct execution *execution, const struct step *pipeline)
{
    for (size_t i = 1; i <= pipeline->children && execution->phase == EXECUTION_STEPS; i++) {
        struct values values = {.environment = &execution->environment, .step = pipeline + i};
        struct agent_connection *agent = NULL;
        if (values_condition(&values, step_text(values.step, "if"), NULL) &&
            (agent = execution_step_agent(execution, values.step)))
            agent_connection_prepare(agent, &values);
        execution_values_ok(execution, &values);
        values_free(&values);
    }
}

uint32_t pipeline_iterations(struct execution *execution, struct values *values)
{
    const char *each = step_text(values->step, "each");
    if (values->step->kind == STEP_FILL)
        return fill_iterations(execution);
    if (!each)
        return value_number(values, "repeat", MOST_REPEATS, 1);
    const struct named_rule *named = execution->step_state
                                         ? environment_rule(&execution->environment, each)
                                         : environment_active_rules(&execution->environment, each);
    return named ? (uint32_t)named->all.count : 0;
}

/* Sets $i, and the rule that `each` names. False if that rule has ended meanwhile. */
static bool begin_iteration(struct execution *execution, struct values *values, uint32_t number)
{
    const struct step *step = values->step;
    const char *each = step_text(step, "each");
    struct named_rule *named = each ? environment_rule(&execution->environment, each) : NULL;
    execution->environment.iteration =
        ((step->kind == STEP_FILL ? fill_granted(execution) : 0) + number) *
        value_number(values, "stride", MOST_STRIDE, 1);
    if (named)
        named->rule = named->all.items[number];
    return !named || named->rule->end == RULE_LIVES;
}

/*
 * A long write could hold up what a slow target owes other scenarios, such as a time-out. A flood
 * runs alone, and in short writes it would take hundreds of round trips to a distant target.
 */
uint32_t pipeline_iterations_per_write(const struct execution *execution, const struct step *step)
{
    sim_time each = execution->features.measured.service_time * (sim_time)step->children;
    sim_time most = execution_floods_distant_target(execution) ? DISTANT_REQUESTS_PER_WRITE
                                                               : PIPELINE_ITERATIONS_PER_WRITE;
    return (uint32_t)(each ? MIN_OF(MAX_OF(LONGEST_WRITE / each, 1), most) : most);
}

/* `step_state` is the number of iterations sent. */
enum progress step_pipeline(struct execution *execution, struct values *values)
{
    uint32_t count = pipeline_iterations(execution, values);
    uint32_t end = MIN_OF(count, execution->step_state +
                                     pipeline_iterations_per_write(execution, values->step));
    conclude(execution);
    if (execution->step_state == count)
        return PROGRESS_DONE;
    for (uint32_t i = execution->step_state; i < end; i++)
        if (begin_iteration(execution, values, i))
            prepare_children(execution, values->step);
    execution->environment.iteration = 0;
    if (send_prepared(execution, values) == PROGRESS_DONE)
        execution->step_state = end;
    return PROGRESS_AGAIN;
}

enum progress step_connect(struct execution *execution, struct values *values)
{
    if (execution->step_state)
        return PROGRESS_DONE;
    if (!execution_may_connect(execution))
        return PROGRESS_WAITING;
    execution->step_state++;
    agent_connection_dial(execution, step_agent(values->step), step_role(values));
    return PROGRESS_AGAIN;
}

enum progress step_open(struct execution *execution, struct values *values)
{
    struct agent_connection *agent = execution_find_agent(execution, step_agent(values->step));
    if (!execution->step_state && !execution_may_connect(execution))
        return PROGRESS_WAITING;
    unsigned phase = execution->step_state++;
    if (phase == 0) {
        if (!agent || !agent_connection_connected(agent) ||
            agent_connection_state(agent).phase != PHASE_CLOSED)
            agent_connection_dial(execution, step_agent(values->step), step_role(values));
    } else if (phase == 1) {
        if ((agent = execution_step_agent(execution, values->step)))
            agent_connection_prepare(agent, values);
        send_prepared(execution, values);
    } else if (phase == 2 && agent_connection_state(agent).phase == PHASE_NOAUTH) {
        if (agent_connection_authenticate(agent))
            agent_connection_ask_for_step(agent, values);
    } else {
        execution->sessions_may_end = value_keyword(values, "may-end", flag_names, 0, false);
        return conclude(execution);
    }
    return PROGRESS_AGAIN;
}

enum progress step_drop(struct execution *execution, struct values *values)
{
    struct agent_connection *agent = execution_find_agent(execution, step_agent(values->step));
    bool reset = value_keyword(values, "reset", flag_names, 0, false);
    if (agent && agent->client.stream) {
        execution_log(execution, agent->name, reset ? "resets the connection" : "closes");
        agent_connection_close(agent, reset ? STREAM_RESET : STREAM_FINISH);
    }
    return PROGRESS_DONE;
}

enum progress step_closed(struct execution *execution, struct values *values)
{
    struct agent_connection *agent = execution_find_agent(execution, step_agent(values->step));
    if (!agent)
        return PROGRESS_DONE;
    if (execution->step_state++ == 0)
        execution->until = execution_now(execution);
    if (!agent->client.stream) {
        execution->overdue = false;
        execution_pass_step(execution, values->step);
        return PROGRESS_DONE;
    }
    /* The time for an incomplete message is prescribed, so only the queue and the way are added. */
    struct patience *patience = &execution->context->patience;
    struct wait close = {WAIT_CLOSE};
    sim_time stall = agent_connection_state(agent).stall_deadline;
    if (stall != TIME_NEVER
            ? !execution_reached(execution, MAX_OF(stall, patience->busy_until + SECOND) +
                                                execution->features.measured.round_trip)
            : !execution_waited(execution, close, MAX_OF(execution->until, agent->ending_since)))
        return PROGRESS_WAITING;
    if (stall == TIME_NEVER)
        patience_missed(patience, close);
    execution->context->oracle_ops->settle(&execution->scope);
    execution_fail(execution,
                   execution_violation(execution, values->step, "the connection stayed open"));
    return PROGRESS_DONE;
}
