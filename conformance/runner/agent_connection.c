#include "conformance/runner/agent_connection.h"

#include <stdlib.h>
#include <string.h>

#include "conformance/runner/flood.h"
#include "conformance/runner/runner_ops.h"

enum { MOST_EVENTS_KEPT = 100000 };

#define LEAST_IDLE (20 * MILLISECOND)

static struct agent_connection *agent_of_client(struct client *client)
{
    return CONTAINER_OF(client, struct agent_connection, client);
}

static struct scheduler *scheduler_of(const struct agent_connection *agent)
{
    return agent->execution->context->testbed->scheduler;
}

struct connection_state agent_connection_state(const struct agent_connection *agent)
{
    return agent->execution->context->oracle_ops->state(agent->in_oracle);
}

bool agent_connection_connected(const struct agent_connection *agent)
{
    return agent->client.stream && agent_connection_state(agent).phase < PHASE_ENDING;
}

bool agent_connection_ready(const struct agent_connection *agent)
{
    return agent->client.stream && agent_connection_state(agent).phase == PHASE_OPEN &&
           !agent_connection_state(agent).mid_message;
}

bool agent_connection_awaits_target(const struct agent_connection *agent)
{
    return agent->client.stream &&
           (!agent->client.connected || agent_connection_state(agent).unanswered);
}

bool agent_connection_busy(const struct agent_connection *agent)
{
    return agent_connection_awaits_target(agent) || timer_is_pending(&agent->writer);
}

void agent_connection_activate(struct agent_connection *agent)
{
    if (!agent->is_active)
        *VECTOR_PUSH(agent->execution->active) = agent;
    agent->is_active = true;
}

/* The connection is gone. */
static void stop_timers(struct agent_connection *agent)
{
    struct execution *execution = agent->execution;
    timer_cancel(scheduler_of(agent), &agent->writer);
    agent_connection_stop_deadline(agent);
    agent_connection_close_datagrams(agent);
    if (!agent->counted)
        return;
    agent->counted = false;
    execution->connections--;
    execution->context->connections--;
    sim_time *closes = execution->context->closes;
    memmove(closes + 1, closes, (CLOSES_KEPT - 1) * sizeof(*closes));
    closes[0] = execution->last_close = execution_now(execution);
}

static void note_turned_away(struct agent_connection *agent)
{
    if (agent->expendable)
        return;
    struct execution *execution = agent->execution;
    if (agent->beyond_limit || execution->turned_away || execution->phase != EXECUTION_STEPS)
        return;
    execution->turned_away = true;
    execution->others_open = execution->context->connections - agent->counted;
}

void agent_connection_close(struct agent_connection *agent, enum stream_ending ending)
{
    if (agent->client.stream)
        agent_connection_mark_end(agent, ending == STREAM_RESET ? MARK_RESET : MARK_CLOSED);
    client_close(&agent->client, ending);
    agent->execution->context->oracle_ops->dropped(agent->in_oracle);
    flood_forget(agent);
    stop_timers(agent);
}

static struct finding *describe_missing_reply(const struct agent_connection *agent,
                                              const char *what)
{
    struct buffer acceptable = {0};
    const struct run_context *context = agent->execution->context;
    unsigned requirement = context->oracle_ops->awaited(agent->in_oracle, &acceptable);
    struct finding *finding = finding_new(
        FINDING_VIOLATION, context->oracle_ops->requirement_id(requirement), "%s", what);
    struct span partial = framer_rest(&agent->client.framer);
    finding->acceptable = buffer_take(&acceptable);
    if (partial.size)
        finding_show_frame(finding, context->protocol, partial);
    else
        finding->received = memory_copy_text("nothing");
    return finding;
}

/* A timeout or a lost connection is a violation only if the target turns out to be alive. */
static void set_pending_error(struct agent_connection *agent, struct finding *finding)
{
    struct execution *execution = agent->execution;
    if (agent->expendable) {
        finding_free(finding);
        execution_wake(execution);
        return;
    }
    if (agent->beyond_limit && !agent->has_received) {
        finding->kind = FINDING_FREEDOM;
        finding->requirement = NULL;
        execution_stop(execution, VERDICT_INCONCLUSIVE, finding);
        return;
    }
    execution->got_no_answer |= !agent->has_received && execution->phase == EXECUTION_STEPS;
    execution->unreachable |= !agent->has_received && agent->for_teardown;
    if (!agent->client.connected)
        finding->kind = FINDING_FREEDOM;
    /* A partial message with a known encoding error is a violation in any case. */
    const struct oracle_ops *oracle_ops = execution->context->oracle_ops;
    struct message_header header;
    if (finding->hint && codec_read_header(execution->context->protocol,
                                           framer_rest(&agent->client.framer), &header)) {
        finding->requirement = oracle_ops->requirement_id(oracle_ops->format_requirement);
        free(finding->summary);
        finding->summary = memory_copy_text("a message stayed shorter than its header announces");
        execution_stop(execution, VERDICT_FAIL, finding);
        return;
    }
    execution_give_up(execution, VERDICT_ERROR, "%s", finding->summary);
    if (execution->pending_error)
        finding_free(finding);
    else
        execution->pending_error = finding;
}

void agent_connection_give_up(struct agent_connection *agent, const char *what)
{
    if (!agent->has_received)
        note_turned_away(agent);
    set_pending_error(agent, describe_missing_reply(agent, what));
    agent_connection_close(agent, STREAM_FINISH);
}

/* Whether the protocol lets the target close this connection, had no request been sent on it. */
static bool may_have_been_idle(const struct agent_connection *agent)
{
    return agent->execution->context->runner_ops->closes_idle_connections && agent->replies &&
           agent_connection_state(agent).phase < PHASE_ENDING;
}

/* Only a step that sends nothing can go on without the connection. */
static bool can_be_reopened(const struct agent_connection *agent)
{
    const struct execution *execution = agent->execution;
    struct connection_state state = agent_connection_state(agent);
    if (!may_have_been_idle(agent) || state.phase != PHASE_OPEN || state.unanswered ||
        state.mid_message)
        return false;
    if (execution->phase != EXECUTION_STEPS)
        return true;
    enum step_kind kind = execution->attempt.scenario->steps.items[execution->position].kind;
    return kind == STEP_WAIT || kind == STEP_PACKET || kind == STEP_KEEP;
}

bool agent_connection_reopen(struct agent_connection *agent, const struct step *step)
{
    bool needed = step_is_request(step) || step->kind == STEP_PIPELINE || step->kind == STEP_CALL;
    if (!needed || agent->reopen == REOPEN_NO)
        return false;
    if (agent->reopen == REOPEN_DIAL)
        agent_connection_dial(agent->execution, agent->name, agent->role)->reopen = REOPEN_SESSION;
    else
        client_open_session(&agent->client);
    agent->reopen = REOPEN_NO;
    return true;
}

/*
 * The close of an idle connection may have crossed a request. It has, if it came sooner than any
 * answer could. Otherwise a retry shows it. After a pause, such a close can take a whole round
 * trip, and a retry would repeat the pause. Half a round trip is the margin for jitter in each
 * case.
 */
static void report_loss(struct agent_connection *agent, struct finding *finding,
                        bool may_have_crossed)
{
    struct execution *execution = agent->execution;
    sim_time now = execution_now(execution);
    may_have_crossed = may_have_crossed && now - agent->replied_at >= LEAST_IDLE;
    execution->wants_retry_alone |= may_have_crossed;
    sim_time round_trip = execution->features.measured.round_trip;
    bool paused = agent->waiting_since - agent->replied_at >= LEAST_IDLE;
    if (may_have_crossed && now - agent->waiting_since < round_trip / 2 * (paused ? 3 : 1)) {
        finding_free(finding);
        execution_give_up(execution, VERDICT_INCONCLUSIVE, "the target closed an idle connection");
    } else {
        set_pending_error(agent, finding);
    }
}

/* That is a matter of the profile or the device's setup. For the denied role it is one legal way.
 */
static void give_up_on_refused_tls(struct agent_connection *agent, const char *cause)
{
    struct execution *execution = agent->execution;
    char *what = text_format("%s refused the connection of the role %s: %s",
                             execution->context->testbed->address,
                             keyword_name(role_names, agent->role), cause);
    execution_log(execution, agent->name, "%s", cause);
    agent_connection_mark_end(agent, MARK_LOST);
    agent_connection_close(agent, STREAM_FINISH);
    execution->got_no_answer |= execution->phase == EXECUTION_STEPS;
    if (agent->role == ROLE_DENIED)
        execution_give_up(execution, VERDICT_INCONCLUSIVE, "%s", what);
    else
        set_pending_error(agent, finding_new(FINDING_FREEDOM, NULL, "%s", what));
    free(what);
}

/* That holds for the denied role too. Other scenarios may reach a limit that was not measured. */
static bool may_have_lacked_room(const struct execution *execution)
{
    const struct run_context *context = execution->context;
    return context->suite->features.measured.connections ||
           context->connections > execution->agents.count;
}

static void on_closed(struct client *client, const char *cause)
{
    struct agent_connection *agent = agent_of_client(client);
    if (client->failure == STREAM_TLS_REFUSED) {
        give_up_on_refused_tls(agent, cause);
        return;
    }
    char *what = text_format(client->connected
                                 ? "%s closed the connection without a reply or notification (%s)"
                                 : "cannot connect to %s: %s",
                             agent->execution->context->testbed->address, cause);
    struct finding *finding = describe_missing_reply(agent, what);
    execution_log(agent->execution, agent->name, "%s",
                  strcmp(cause, "closed") == 0 ? "closed by the target" : cause);
    agent_connection_mark_end(agent, MARK_LOST);
    if (!agent->has_received && agent->role != ROLE_DENIED)
        note_turned_away(agent);
    stop_timers(agent);
    /* The steps ended while the scenario's own <end-sessions> command was under way. */
    bool ordered = agent->execution->sessions_may_end &&
                   agent->execution->phase != EXECUTION_STEPS && !agent->for_teardown;
    const struct oracle_ops *oracle_ops = agent->execution->context->oracle_ops;
    bool may_have_crossed = may_have_been_idle(agent);
    if (agent_connection_state(agent).phase == PHASE_ENDING && agent->ending_since)
        patience_saw(&agent->execution->context->patience, WAIT_CLOSE,
                     execution_now(agent->execution) - agent->ending_since);
    if (can_be_reopened(agent)) {
        agent->reopen = REOPEN_DIAL;
        oracle_ops->dropped(agent->in_oracle);
        finding_free(finding);
    } else if ((oracle_ops->lost(agent->in_oracle) || ordered) && client->connected) {
        finding_free(finding);
    } else {
        if (!agent->has_received && may_have_lacked_room(agent->execution))
            note_turned_away(agent);
        report_loss(agent, finding, may_have_crossed);
    }
    free(what);
    execution_wake(agent->execution);
}

static void on_connected(struct client *client)
{
    agent_connection_mark(agent_of_client(client), MARK_CONNECTED, span_of_text(""));
    agent_connection_restart_deadline(agent_of_client(client));
    execution_wake(agent_of_client(client)->execution);
}

/* The scenario takes the steps of the handshake itself, so the client only observes. */
static void learn(struct agent_connection *agent, struct span frame)
{
    const struct runner_ops *ops = agent->execution->context->runner_ops;
    if (ops->learn) {
        ops->learn(agent, frame);
        return;
    }
    struct session_message message = client_observe(&agent->client, frame);
    if (message.kind == SESSION_MESSAGE_OPENED)
        agent_connection_opened(agent, &message.capabilities);
    else if (message.kind == SESSION_MESSAGE_RULE_EVENT && agent->events.count < MOST_EVENTS_KEPT)
        *VECTOR_PUSH(agent->events) = (struct rule_event){message.pid, message.lifetime};
}

void agent_connection_receive(struct agent_connection *agent, struct span frame, uint32_t tid)
{
    struct client *client = &agent->client;
    const struct run_context *context = agent->execution->context;
    struct exchange exchange = {.tid = tid};
    struct message_header header;
    agent->has_received = true;
    agent_connection_record(agent, ENTRY_RECEIVED, frame);
    struct step_generator *step_generator = agent->execution->attempt.step_generator;
    enum session_phase phase = agent_connection_state(agent).phase;
    bool of_step = agent->execution->phase == EXECUTION_STEPS;
    if (phase < PHASE_OPEN && codec_read_header(context->protocol, frame, &header) &&
        header.type == context->runner_ops->no_room_for_session)
        note_turned_away(agent);
    bool answers = context->oracle_ops->received(agent->in_oracle, frame, &exchange);
    if (agent_connection_state(agent).phase == PHASE_ENDING)
        agent->ending_since = execution_now(agent->execution);
    if (step_generator && step_generator->heard && of_step)
        step_generator->heard(step_generator, phase, frame, answers ? &exchange : NULL);
    learn(agent, frame);
    exchange.function.parameters |= parameters_of_role(agent->role);
    if (answers) {
        agent_connection_time_reply(agent);
        agent_connection_take_reply(agent, frame, &exchange);
        agent_connection_restart_deadline(agent);
    } else if (exchange.excuse.grade && agent->execution->phase <= EXECUTION_SETTLE) {
        excuses_take_session_end(agent, frame, &exchange);
    }
    if (client->manager && execution_manages_rules(agent->execution) && (answers || !tid))
        client_handle(client, frame);
    flood_watch(agent, frame, answers);
    execution_wake(agent->execution);
}

static void on_received(struct client *client, struct span frame)
{
    agent_connection_receive(agent_of_client(client), frame, 0);
}

static size_t next_piece(const struct agent_connection *agent)
{
    const struct split *split = &agent->split;
    size_t left = agent->outgoing.size - agent->written;
    if (agent->pieces >= split->count && !split->repeats)
        return left;
    return MIN_OF(left, split->sizes[MIN_OF(agent->pieces, split->count - 1)]);
}

static void write_piece(struct timer *timer)
{
    struct agent_connection *agent = CONTAINER_OF(timer, struct agent_connection, writer);
    struct span piece = {agent->outgoing.data + agent->written, next_piece(agent)};
    struct span shown = {agent->shown.data + agent->written, piece.size};
    agent->written += piece.size;
    agent->pieces++;
    if (agent_connection_connected(agent)) {
        agent_connection_mark(agent, MARK_WRITTEN, shown);
        agent->execution->context->oracle_ops->sent(agent->in_oracle, piece);
        client_write(&agent->client, piece);
        agent->last_written = execution_now(agent->execution);
        agent_connection_restart_deadline(agent);
    }
    if (agent->written < agent->outgoing.size && agent_connection_connected(agent)) {
        timer_start(scheduler_of(agent), timer, scheduler_of(agent)->now + agent->split.pause);
    } else {
        buffer_clear(&agent->outgoing);
        execution_wake(agent->execution);
    }
}

void agent_connection_send(struct agent_connection *agent, const struct split *split)
{
    if (!agent->outgoing.size)
        return;
    if (agent->execution->context->codec->datagrams) {
        agent_connection_send_datagrams(agent);
        return;
    }
    agent->split = split ? *split : (struct split){0};
    agent->written = agent->pieces = 0;
    agent->pipelined = agent->awaited.count > 1;
    agent_connection_activate(agent);
    agent_connection_record_outgoing(agent);
    if (agent->split.count)
        execution_log(agent->execution, agent->name, "written in pieces, the first of %zu octets",
                      next_piece(agent));
    write_piece(&agent->writer);
}

static void on_send(struct client *client, struct span request)
{
    agent_connection_ask(agent_of_client(client), request, NULL);
    agent_connection_send(agent_of_client(client), NULL);
}

bool agent_connection_authenticate(struct agent_connection *agent)
{
    struct buffer error = {0};
    bool sent = client_authenticate(&agent->client, &error);
    if (!sent)
        execution_give_up(agent->execution, VERDICT_ERROR, "%s", buffer_text(&error));
    buffer_free(&error);
    return sent;
}

struct agent_connection *agent_connection_dial(struct execution *execution, const char *name,
                                               enum role role)
{
    return agent_connection_dial_through(execution, execution->context->testbed->dialer, name,
                                         role);
}

struct agent_connection *agent_connection_dial_through(struct execution *execution,
                                                       struct dialer *dialer, const char *name,
                                                       enum role role)
{
    static const struct client_handler handler = {
        .connected = on_connected, .received = on_received, .closed = on_closed, .send = on_send};
    struct run_context *context = execution->context;
    size_t limit = context->suite->features.measured.connections;
    struct agent_connection *agent = memory_new(sizeof(*agent));
    *agent = (struct agent_connection){
        .execution = execution,
        .name = name,
        .role = role,
        .for_teardown = execution->phase != EXECUTION_STEPS,
        .in_oracle = execution->context->oracle_ops->connect(&execution->scope, role),
        .writer.fire = write_piece,
        .deadline.fire = agent_connection_on_deadline,
        .counted = true,
        .beyond_limit = limit && execution->connections >= limit};
    execution->exceeded_limit |= agent->beyond_limit;
    execution->connections++;
    context->connections++;
    agent_connection_activate(agent);
    name_index_set(&execution->agent_index, name, execution->agents.count);
    *VECTOR_PUSH(execution->agents) = agent;
    execution_log(execution, name, "connects in the role %s", keyword_name(role_names, role));
    if (context->keeps_records)
        agent->connection = transcript_connect(&execution->transcript, role);
    agent_connection_mark(agent, MARK_DIALLED, span_of_text(""));
    agent->credentials = context->profile->agents[role];
    if (context->runner_ops->choose_source)
        context->runner_ops->choose_source(agent, &agent->credentials.connect_options);
    client_init(&agent->client, context->protocol, &agent->credentials, &handler);
    agent->dialer = dialer;
    client_connect(&agent->client, dialer,
                   100 * (1 + (uint32_t)random_below(&execution->random, 99)));
    agent_connection_restart_deadline(agent);
    return agent;
}

void agent_connection_free(struct agent_connection *agent)
{
    if (agent->execution->context->runner_ops->release_agent)
        agent->execution->context->runner_ops->release_agent(agent);
    stop_timers(agent);
    client_free(&agent->client);
    buffer_free(&agent->outgoing);
    buffer_free(&agent->shown);
    buffer_free(&agent->unfinished);
    free(agent->awaited.items);
    free(agent->events.items);
    free(agent);
}

struct agent_connection *execution_find_agent(const struct execution *execution, const char *name)
{
    const size_t *place = name_index_find(&execution->agent_index, name);
    return place ? execution->agents.items[*place] : NULL;
}

struct connection_state execution_agent_state(const struct execution *execution, const char *name)
{
    const struct agent_connection *agent = execution_find_agent(execution, name);
    return agent && agent_connection_connected(agent)
               ? agent_connection_state(agent)
               : (struct connection_state){.phase = PHASE_GONE};
}

const void *execution_agent_connection(const struct execution *execution, const char *name)
{
    return execution_find_agent(execution, name)->in_oracle;
}

struct agent_connection *execution_step_agent(struct execution *execution, const struct step *step)
{
    struct agent_connection *agent = execution_find_agent(execution, step_agent(step));
    if (agent && agent_connection_connected(agent))
        return agent;
    execution_give_up(execution, VERDICT_INCONCLUSIVE, "the agent \"%s\" is no longer connected",
                      step_agent(step));
    return NULL;
}
