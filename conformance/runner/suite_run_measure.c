/*
 * Measures the target after the first sanity scenario: the time to open a session, a round trip,
 * the service time of a pipelined request, and how many sessions it serves at once. Each time is
 * the best of its samples, since load can only add to it. Nothing is judged. Rules are made only
 * if the sanity scenario's took much longer than a round trip, and then by repeating that scenario.
 */
#include "conformance/runner/runner_ops.h"
#include "conformance/runner/suite_run_parts.h"
#include "conformance/scenario/selection.h"

enum {
    LEAST_SAMPLES = 3,
    MOST_SAMPLES = 8,
    PIPELINED_REQUESTS = 5,
    SESSIONS_FACTOR = 4,
    GRANTS_AT_ONCE = 3
};

#define SLOW_GRANT (25 * MILLISECOND) /* beyond the round trip */
#define SAMPLING_TIME SECOND
#define LEAST_SILENCE SECOND

struct measuring {
    struct run_context *context;
    struct execution *execution; /* holds the connections */
    struct measurements *measured;
};

static sim_time now_of(const struct measuring *measuring)
{
    return execution_now(measuring->execution);
}

/* Handles the next event. False if that time has come, or the run is interrupted. */
static bool step_before(struct measuring *measuring, sim_time time)
{
    struct testbed *testbed = measuring->context->testbed;
    if (*testbed->interruptions || execution_reached(measuring->execution, time))
        return false;
    testbed->step(testbed);
    return true;
}

/* Takes the next step of the handshake, if one is due. Returns whether a reply is awaited. */
static bool advance(struct agent_connection *agent)
{
    if (!agent_connection_connected(agent) || agent_connection_busy(agent))
        return agent_connection_busy(agent);
    if (!agent->has_received)
        client_open_session(&agent->client);
    else if (agent_connection_state(agent).phase == PHASE_NOAUTH && agent->replies == 1)
        agent_connection_authenticate(agent);
    return agent_connection_busy(agent);
}

/* Until the agents from `first` on have their sessions and replies, or the target is silent. */
static bool await_replies(struct measuring *measuring, size_t first)
{
    const struct execution *execution = measuring->execution;
    const struct patience *patience = &measuring->context->patience;
    const struct measurements *measured = measuring->measured;
    sim_time silence = measured->session_time ? MAX_OF(LEAST_SILENCE, 3 * measured->session_time) +
                                                    PIPELINED_REQUESTS * measured->round_trip
                                              : patience_limit(patience, (struct wait){WAIT_REPLY});
    sim_time began = now_of(measuring);
    for (;;) {
        bool busy = false;
        for (size_t i = first; i < execution->agents.count; i++)
            busy |= advance(execution->agents.items[i]);
        if (!busy || !step_before(measuring, MAX_OF(began, patience->last_reply) + silence))
            return !busy;
    }
}

static size_t count_sessions(const struct measuring *measuring)
{
    size_t count = 0;
    VECTOR_EACH (struct agent_connection *const, agent, measuring->execution->agents)
        count += agent_connection_ready(*agent);
    return count;
}

static struct agent_connection *dial(struct measuring *measuring)
{
    return agent_connection_dial(measuring->execution, "(measure)", ROLE_OWNER);
}

/* The sanity scenario's session may still hold the target's only place. NULL if none opens. */
static struct agent_connection *open_first(struct measuring *measuring, sim_time *pause)
{
    for (*pause = 0; *pause <= LONGEST_PAUSE; *pause = suite_run_longer_pause(*pause)) {
        sim_time began = now_of(measuring) + *pause;
        while (step_before(measuring, began))
            continue;
        struct agent_connection *agent = dial(measuring);
        bool answered = await_replies(measuring, 0);
        if (agent_connection_ready(agent)) {
            measuring->measured->session_time = now_of(measuring) - began;
            return agent;
        }
        agent_connection_close(agent, STREAM_FINISH);
        if (!answered)
            break;
    }
    *pause = 0;
    return NULL;
}

/* A busy host can delay a few samples in a row, and must not change which scenarios are skipped. */
static bool needs_sample(unsigned taken, sim_time elapsed, sim_time best, unsigned count)
{
    bool slow = best >= count * MILLISECOND;
    return elapsed < SAMPLING_TIME && taken < (slow ? MOST_SAMPLES : LEAST_SAMPLES);
}

/* The best time for that many requests in one write. 0 if they are not all answered. */
static sim_time time_requests(struct measuring *measuring, struct agent_connection *agent,
                              unsigned count)
{
    sim_time best = TIME_NEVER;
    sim_time start = now_of(measuring);
    for (unsigned taken = 0; needs_sample(taken, now_of(measuring) - start, best, count); taken++) {
        sim_time began = now_of(measuring);
        if (!agent_connection_ready(agent))
            return 0;
        for (unsigned i = 0; i < count; i++)
            measuring->context->runner_ops->ask_round_trip(agent);
        agent_connection_send(agent, NULL);
        if (!await_replies(measuring, measuring->execution->agents.count - 1))
            return 0;
        best = MIN_OF(best, now_of(measuring) - began);
    }
    return best;
}

/* A reply in an open session shows that the others are left waiting on purpose. */
static void confirm_silence(struct measuring *measuring, struct agent_connection *first)
{
    size_t before = count_sessions(measuring);
    if (!agent_connection_ready(first) || agent_connection_busy(first))
        return;
    measuring->context->runner_ops->ask_round_trip(first);
    agent_connection_send(first, NULL);
    while (agent_connection_busy(first) && step_before(measuring, TIME_NEVER))
        continue;
    sim_time until = now_of(measuring) + patience_short(&measuring->context->patience, WAIT_REPLY);
    while (step_before(measuring, until))
        continue;
    if (count_sessions(measuring) > before)
        await_replies(measuring, 0);
}

/* A target may refuse a further session, ignore it, close it, or end an older one for it. */
static size_t find_limit(struct measuring *measuring, struct agent_connection *first)
{
    for (size_t wanted = SESSIONS_FACTOR; wanted <= SESSIONS_MEASURED; wanted *= SESSIONS_FACTOR) {
        for (size_t open = count_sessions(measuring); open < wanted; open++)
            dial(measuring);
        if (!await_replies(measuring, 0))
            confirm_silence(measuring, first);
        size_t open = count_sessions(measuring);
        if (open == wanted)
            continue;
        /* One more try tells a limit from a session that was refused or ended by chance. */
        size_t again = measuring->execution->agents.count;
        if (measuring->context->connections == open) {
            dial(measuring);
            await_replies(measuring, again);
        }
        if (count_sessions(measuring) <= open)
            return MAX_OF(open, (size_t)1);
    }
    return 0;
}

static void end_sessions(struct measuring *measuring)
{
    bool has_end_request = measuring->context->protocol->client->has_end_request;
    VECTOR_EACH (struct agent_connection *, agent, measuring->execution->agents) {
        if (has_end_request && agent_connection_ready(*agent) && !agent_connection_busy(*agent))
            client_end_session(&(*agent)->client);
        else
            agent_connection_close(*agent, STREAM_FINISH);
    }
    await_replies(measuring, 0);
    VECTOR_EACH (struct agent_connection *, agent, measuring->execution->agents)
        agent_connection_close(*agent, STREAM_FINISH);
}

static void measure(struct measuring *measuring, struct agent_connection *first)
{
    struct measurements *measured = measuring->measured;
    measured->round_trip = time_requests(measuring, first, 1);
    sim_time together = time_requests(measuring, first, PIPELINED_REQUESTS);
    /* A target that drops pipelined requests leaves this session unusable. */
    measured->service_time =
        together ? MAX_OF(together - measured->round_trip, 0) / (PIPELINED_REQUESTS - 1)
                 : measured->round_trip;
    if (!together)
        agent_connection_close(first, STREAM_FINISH);
    if (!measuring->context->codec->datagrams)
        measured->connections = find_limit(measuring, first);
}

static bool grants_slowly(const struct run_context *context)
{
    sim_time round_trip = context->suite->features.measured.round_trip;
    return context->quickest_grant - round_trip >= MAX_OF(SLOW_GRANT, round_trip / 2);
}

/* A device may answer a query at once, and take long to change its packet filter. */
static void measure_grants(struct suite_run *suite_run)
{
    struct run_context *context = &suite_run->context;
    struct measurements *measured = &context->suite->features.measured;
    const struct scheduler *scheduler = context->testbed->scheduler;
    sim_time end = scheduler->now + 2 * SAMPLING_TIME;
    for (int taken = 1; grants_slowly(context) && taken < MOST_SAMPLES && scheduler->now < end;
         taken++)
        suite_run_make_rules(suite_run, 1);
    if (!grants_slowly(context))
        return;
    sim_time query_time = measured->service_time;
    measured->service_time = MAX_OF(query_time, context->quickest_grant - measured->round_trip);
    if ((measured->connections && measured->connections < GRANTS_AT_ONCE) || query_time >= FAST ||
        profile_address_slots(context->profile) < GRANTS_AT_ONCE)
        return;
    sim_time *slowest = &context->patience.slowest[WAIT_REPLY];
    sim_time before = *slowest;
    *slowest = 0;
    suite_run_make_rules(suite_run, GRANTS_AT_ONCE);
    suite_run->grants_at_once = *slowest && *slowest < 3 * context->quickest_grant / 2;
    *slowest = MAX_OF(*slowest, before);
}

void suite_run_measure(struct suite_run *suite_run)
{
    struct run_context *context = &suite_run->context;
    struct features *features = &context->suite->features;
    if (suite_run->abort_reason || !context->suite->has_features)
        return;
    struct measuring measuring = {
        context,
        execution_start(context,
                        &(struct attempt){.scenario = suite_run->plan->sanity->items[SANITY_FIRST],
                                          .without_steps = true}),
        &features->measured};
    sim_time slowest = context->patience.slowest[WAIT_REPLY];
    struct agent_connection *first = open_first(&measuring, &suite_run->pause);
    if (first)
        measure(&measuring, first);
    if (!features->measured.round_trip)
        suite_run->health.timeouts += TIMEOUTS_BEFORE_CHECK;
    end_sessions(&measuring);
    /* All places were taken just now, so this shows how soon one is free again. */
    if (features->measured.connections) {
        sim_time session_time = features->measured.session_time;
        open_first(&measuring, &suite_run->pause);
        end_sessions(&measuring);
        features->measured.session_time = session_time;
    }
    /* So many requests at once are no sample of the replies to come. */
    context->patience.slowest[WAIT_REPLY] = MAX_OF(slowest, features->measured.round_trip);
    struct result discarded = execution_finish(measuring.execution);
    result_free(&discarded);
    /* A lost datagram would pass for a slow grant. A single scenario needs no schedule. */
    if (features->measured.round_trip && !context->codec->datagrams &&
        suite_run->plan->scenarios->count != 1)
        measure_grants(suite_run);
    features->fast = features->measured.round_trip < FAST && features->measured.service_time < FAST;
}
