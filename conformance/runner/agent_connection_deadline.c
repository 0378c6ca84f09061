/* The deadline for a connection and its replies, and what it means if the target stays silent. */
#include <stdlib.h>

#include "conformance/runner/agent_connection.h"
#include "sim/midcom/client/connection_probe.h"

static struct scheduler *scheduler_of(const struct agent_connection *agent)
{
    return agent->execution->context->testbed->scheduler;
}

struct wait agent_connection_wait(const struct agent_connection *agent)
{
    if (agent->pipelined)
        return (struct wait){WAIT_REPLY, SUBJECT_PIPELINED};
    return (struct wait){WAIT_REPLY, agent->awaited.count ? agent->awaited.items[0].type : 0};
}

static bool is_surplus(const struct agent_connection *agent)
{
    return (agent->beyond_limit || agent->expendable) && !agent->has_received;
}

/* A target may work through all requests of a write before it sends any reply. */
static sim_time backlog(const struct agent_connection *agent)
{
    size_t requests = agent->awaited.count;
    return agent->execution->context->suite->features.measured.service_time *
           (sim_time)(requests > 1 ? requests : 0);
}

static sim_time next_deadline(struct agent_connection *agent)
{
    const struct patience *patience = &agent->execution->context->patience;
    const struct measurements *measured = &agent->execution->context->suite->features.measured;
    if (is_surplus(agent))
        return agent->waiting_since + 3 * measured->session_time +
               MIN_OF(patience_short(patience, WAIT_REPLY), 100 * MILLISECOND);
    return execution_next_deadline(agent->execution, agent_connection_wait(agent),
                                   agent->waiting_since + backlog(agent), scheduler_of(agent)->now);
}

void agent_connection_stop_deadline(struct agent_connection *agent)
{
    timer_cancel(scheduler_of(agent), &agent->deadline);
    if (agent->control)
        connection_probe_free(agent->control);
    free(agent->control);
    agent->control = NULL;
}

void agent_connection_restart_deadline(struct agent_connection *agent)
{
    struct patience *patience = &agent->execution->context->patience;
    agent_connection_stop_deadline(agent);
    agent->waiting_since = scheduler_of(agent)->now;
    if (patience->learns && !agent->execution->features.fast && backlog(agent))
        patience->busy_until = MAX_OF(patience->busy_until, agent->waiting_since + backlog(agent));
    if (agent_connection_awaits_target(agent))
        timer_start(scheduler_of(agent), &agent->deadline, next_deadline(agent));
}

void agent_connection_time_reply(struct agent_connection *agent)
{
    struct patience *patience = &agent->execution->context->patience;
    agent->replied_at = patience->last_reply = scheduler_of(agent)->now;
    sim_time delay = patience->last_reply - agent->waiting_since;
    sim_time normal =
        agent->execution->context->suite->features.measured.round_trip + backlog(agent);
    patience_saw(patience, WAIT_REPLY, delay);
    agent->execution->had_slow_reply |= delay >= FAST;
    if (delay > normal + SECOND && agent->execution->context->suite->features.measured.round_trip)
        patience->last_hold_up = patience->last_reply;
    agent->execution->overdue = false;
}

static void on_control_finished(struct connection_probe *control)
{
    struct agent_connection *agent = control->context;
    struct scheduler *scheduler = scheduler_of(agent);
    timer_start(scheduler, &agent->deadline,
                scheduler->now + agent->execution->context->profile->tolerances.grace);
}

/*
 * A short wait could end merely because the target is held up. So it counts only once a later
 * request on a new connection has been answered, or after the usual time. True if one was sent.
 */
static bool send_control_request(struct agent_connection *agent)
{
    const struct run_context *context = agent->execution->context;
    sim_time usual = agent->waiting_since + patience_usual(&context->patience, WAIT_REPLY);
    if (agent->control || is_surplus(agent) || scheduler_of(agent)->now >= usual ||
        context->suite->features.measured.connections)
        return false;
    struct buffer request = {0};
    codec_greet(context->protocol, &request);
    agent->control = memory_new(sizeof(*agent->control));
    *agent->control = (struct connection_probe){on_control_finished, agent, context->protocol};
    connection_probe_start(agent->control, scheduler_of(agent), context->testbed->dialer,
                           &context->profile->agents[ROLE_OWNER].connect_options,
                           buffer_span(&request), usual);
    buffer_free(&request);
    return true;
}

static void report_silence(struct agent_connection *agent)
{
    struct execution *execution = agent->execution;
    struct patience *patience = &execution->context->patience;
    struct wait wait = agent_connection_wait(agent);
    sim_time limit = patience_limit(patience, wait);
    struct buffer what = {0};
    buffer_printf(&what,
                  agent->client.connected ? "%s sent no reply within "
                                          : "cannot connect to %s within ",
                  execution->context->testbed->address);
    text_print_seconds(&what, limit);
    buffer_print(&what,
                 agent->client.stream->in_tls_handshake ? " s: the TLS handshake stalled" : " s");
    if (limit < patience_usual(patience, WAIT_REPLY))
        buffer_print(&what, " (a longer wait for such a reply was in vain before)");
    /* A limit on connections would explain it, and the scenario is then repeated alone. */
    if (!agent->expendable && (agent->has_received || execution->context->connections == 1))
        patience_missed(patience, wait);
    execution->timed_out |= !is_surplus(agent);
    execution->overdue = false;
    execution_log(execution, agent->name, "timed out");
    agent_connection_give_up(agent, buffer_text(&what));
    buffer_free(&what);
}

void agent_connection_on_deadline(struct timer *timer)
{
    struct agent_connection *agent = CONTAINER_OF(timer, struct agent_connection, deadline);
    if (!agent_connection_awaits_target(agent))
        return;
    sim_time deadline = next_deadline(agent);
    if (deadline > scheduler_of(agent)->now)
        timer_start(scheduler_of(agent), timer, deadline);
    else if (agent_connection_may_have_lost(agent))
        timer_start(scheduler_of(agent), timer, scheduler_of(agent)->now + 100 * MILLISECOND);
    else if (!send_control_request(agent))
        report_silence(agent);
}
