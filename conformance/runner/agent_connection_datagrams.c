/*
 * Sends an agent's requests as datagrams, and retransmits them.
 *
 * Each request leaves from a port of its own. So the port says which request a reply is for,
 * however wrong the reply is, and a late or duplicated reply is never taken for that of another
 * request. The agent's own stream carries nothing, and only holds its source address.
 */
#include <stdlib.h>

#include "conformance/runner/agent_connection.h"
#include "sim/net/impairment.h"

enum {
    LEAST_TRANSMISSIONS =
        12,               /* before silence counts: with 20% loss each way, all fail 1 in 10^5 */
    MOST_OPEN_PORTS = 32, /* for replies that are not awaited any more */
};

#define LEAST_INTERVAL (500 * MILLISECOND)
#define LEAST_SHORT_INTERVAL (25 * MILLISECOND)
#define LONGEST_INTERVAL (6 * SECOND)
#define PACE (LONGEST_REORDERING + 100 * MILLISECOND)

struct request {
    struct list_node node;
    struct agent_connection *agent;
    struct stream *stream;
    struct buffer bytes;
    struct timer retransmission;
    uint32_t tid;
    unsigned connection; /* in the transcript */
    unsigned transmissions, replies;
    sim_time last_sent;
};

struct datagram_requests {
    struct list requests; /* oldest first */
    size_t count;
    uint32_t last_tid;
};

static struct scheduler *scheduler_of(const struct agent_connection *agent)
{
    return agent->execution->context->testbed->scheduler;
}

static void request_free(struct request *request)
{
    struct datagram_requests *all = request->agent->datagrams;
    if (request->stream)
        request->stream->close(request->stream, STREAM_FINISH);
    timer_cancel(scheduler_of(request->agent), &request->retransmission);
    list_remove(&all->requests, &request->node);
    all->count--;
    buffer_free(&request->bytes);
    free(request);
}

/*
 * Sooner than a client should, since a run has many requests and little time. But a target that is
 * merely busy must not get more work, so the interval follows the delays that it has shown.
 * Once a request of this type is known to go unanswered, as many copies are sent in less time.
 */
static sim_time interval_after(const struct request *request)
{
    const struct run_context *context = request->agent->execution->context;
    bool proved = patience_has_missed(&context->patience, agent_connection_wait(request->agent));
    sim_time interval =
        MAX_OF(proved ? LEAST_SHORT_INTERVAL : LEAST_INTERVAL, 3 * context->datagram_delay);
    return MIN_OF(interval * (request->transmissions > 1 ? 2 : 1), LONGEST_INTERVAL);
}

/*
 * A reply after a retransmission may follow a loss, and a further one may be its duplicate. So only
 * the time from the last transmission counts, once there are as many replies as transmissions.
 */
static void time_reply(struct request *request)
{
    struct run_context *context = request->agent->execution->context;
    sim_time delay = execution_now(request->agent->execution) - request->last_sent;
    if (++request->replies == request->transmissions && context->patience.learns)
        context->datagram_delay =
            MAX_OF(delay, context->datagram_delay - context->datagram_delay / 16);
}

static void transmit(struct request *request)
{
    struct agent_connection *agent = request->agent;
    struct span bytes = buffer_span(&request->bytes);
    agent->connection = request->connection;
    agent_connection_record(agent, ENTRY_SENT, bytes);
    agent_connection_mark(agent, MARK_WRITTEN, bytes);
    request->stream->write(request->stream, bytes);
    agent->last_written = execution_now(agent->execution);
    request->last_sent = agent->last_written;
    request->transmissions++;
    timer_start(scheduler_of(agent), &request->retransmission,
                agent->last_written + interval_after(request));
}

static void retransmit(struct timer *timer)
{
    struct request *request = CONTAINER_OF(timer, struct request, retransmission);
    VECTOR_EACH (const struct awaited, awaited, request->agent->awaited)
        if (awaited->has_tid && awaited->tid == request->tid &&
            agent_connection_state(request->agent).unanswered)
            transmit(request);
}

static void on_connected(void *context)
{
    transmit(context);
}

/* Other requests may be in the target's queue, which more copies of them would only lengthen. */
static void postpone_retransmissions(const struct agent_connection *agent)
{
    LIST_EACH (struct request, request, agent->datagrams->requests, node)
        if (timer_is_pending(&request->retransmission))
            timer_start(scheduler_of(agent), &request->retransmission,
                        execution_now(agent->execution) + interval_after(request));
}

/* The request may be freed while its reply is taken. */
static void on_received(void *context, struct span bytes)
{
    struct request *request = context;
    struct agent_connection *agent = request->agent;
    timer_cancel(scheduler_of(agent), &request->retransmission);
    time_reply(request);
    if (request->replies <= request->transmissions)
        postpone_retransmissions(agent);
    agent->connection = request->connection;
    agent_connection_receive(agent, bytes, request->tid);
}

/* The network has said that nothing listens. That ends the agent, as a closed connection would. */
static void on_closed(void *context, const char *cause)
{
    struct request *request = context;
    struct agent_connection *agent = request->agent;
    bool awaited = agent_connection_state(agent).unanswered &&
                   (!request->transmissions || timer_is_pending(&request->retransmission));
    request->stream = NULL;
    request_free(request);
    if (!awaited)
        return;
    char *what = text_format("cannot reach %s by UDP: %s",
                             agent->execution->context->testbed->address, cause);
    execution_log(agent->execution, agent->name, "%s", cause);
    agent_connection_give_up(agent, what);
    free(what);
}

static void close_old_ports(struct datagram_requests *all)
{
    LIST_EACH (struct request, request, all->requests, node)
        if (all->count > MOST_OPEN_PORTS && request->transmissions &&
            !timer_is_pending(&request->retransmission))
            request_free(request);
}

static void start_request(struct agent_connection *agent, struct awaited *awaited,
                          struct span bytes)
{
    static const struct stream_handler handler = {on_connected, on_received, on_closed};
    struct execution *execution = agent->execution;
    struct datagram_requests *all = agent->datagrams;
    struct request *request = memory_new(sizeof(*request));
    *request = (struct request){
        .agent = agent,
        .stream = agent->dialer->dial(agent->dialer, &agent->credentials.connect_options),
        .retransmission.fire = retransmit,
        .tid = ++all->last_tid};
    request->stream->handler = &handler;
    request->stream->context = request;
    if (execution->context->keeps_records)
        request->connection = transcript_connect(&execution->transcript, agent->role);
    buffer_append(&request->bytes, bytes.data, bytes.size);
    list_append(&all->requests, &request->node);
    all->count++;
    awaited->tid = request->tid;
    awaited->has_tid = true;
    awaited->unsent = 0;
    execution->context->oracle_ops->sent(agent->in_oracle, bytes);
}

static void send_queued(struct timer *timer)
{
    struct agent_connection *agent = CONTAINER_OF(timer, struct agent_connection, writer);
    struct span rest = buffer_span(&agent->outgoing);
    if (!agent->datagrams)
        agent->datagrams = memory_new(sizeof(*agent->datagrams));
    close_old_ports(agent->datagrams);
    VECTOR_EACH (struct awaited, awaited, agent->awaited) {
        struct span datagram = {rest.data, awaited->unsent};
        rest = span_from(rest, datagram.size);
        if (datagram.size && agent_connection_connected(agent))
            start_request(agent, awaited, datagram);
    }
    buffer_clear(&agent->outgoing);
    agent_connection_restart_deadline(agent);
    execution_wake(agent->execution);
}

/* A timer sends them in any case, since the caller may be taking a reply. */
void agent_connection_send_datagrams(struct agent_connection *agent)
{
    const struct execution *execution = agent->execution;
    sim_time due = 0;
    if (execution->attempt.paced && execution->phase == EXECUTION_STEPS)
        VECTOR_EACH (struct agent_connection *const, other, execution->agents)
            if ((*other)->last_written)
                due = MAX_OF(due, (*other)->last_written + PACE);
    agent->pipelined = agent->awaited.count > 1;
    agent_connection_activate(agent);
    agent->writer.fire = send_queued;
    timer_start(scheduler_of(agent), &agent->writer, due);
}

bool agent_connection_may_have_lost(const struct agent_connection *agent)
{
    if (!agent->datagrams || agent->execution->context->profile->has_timeout)
        return false;
    LIST_EACH (const struct request, request, agent->datagrams->requests, node)
        if (timer_is_pending(&request->retransmission) &&
            request->transmissions < LEAST_TRANSMISSIONS)
            return true;
    return false;
}

void agent_connection_close_datagrams(struct agent_connection *agent)
{
    if (!agent->datagrams)
        return;
    LIST_EACH (struct request, request, agent->datagrams->requests, node)
        request_free(request);
    free(agent->datagrams);
    agent->datagrams = NULL;
}
