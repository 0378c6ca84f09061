/*
 * The steps <fill> and <refill>, which show that a middlebox gets its resources back (ruling 55).
 *
 *     <fill> --> steps that end what it made --> <refill>
 *                 ^                                 |
 *                 +---------- another round --------+
 *
 * <fill> asks for rules or sessions until the target refuses. <refill> asks for as many again. A
 * smaller count alone proves nothing, since other agents come and go and free ports may be
 * scattered. So the rounds continue while the count falls. The target fails if it has lost more
 * than half, or some in each of several rounds, and does not recover within the `release`
 * tolerance.
 */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "conformance/runner/agent_connection.h"
#include "conformance/runner/runner_ops.h"
#include "conformance/scenario/fill_step.h"
#include "conformance/scenario/verify.h"

#define RETRY_PAUSE (250 * MILLISECOND)
#define LONG_RELEASE (35 * SECOND)

enum {
    REFUSALS_WHEN_FULL = 8,    /* in a row; fewer may be a passing shortage */
    DECLINES_TO_FAIL = 6,      /* random counts fall so often in a row once in 5,040 times */
    LEAST_SESSION_ROUNDS = 70, /* to get past a table of 64 places */
    OVERTIME_FACTOR = 5,
    SAMPLE_SIZE = 140, /* for a target that is known to have more room than `most` */
};

const char fill_release_hint[] = "if the device holds freed resources back on purpose, give that "
                                 "time as <tolerances release=\"...\"/> in a profile";

struct fill {
    const struct step *step;
    struct fill_step limits;
    uint64_t key;   /* equal for fills that send the same */
    bool was_full;  /* the first round ended with refusals */
    uint32_t first; /* the count of the first round */
    bool makes_groups;
    uint32_t previous, declines, rounds;
    sim_time rounds_began;

    /* The current round. */
    bool under_way;
    uint32_t goal, held, refusals;
    sim_time stop_at, retry_at;
    sim_time patient_until; /* 0 unless it waits for the target to recover */

    /* The current write, or the session that is being opened. */
    bool asking;
    uint32_t iterations;
    const struct list_node *last_rule; /* of the scope, before the write */
    size_t earlier_agents;
    bool cannot_connect;
};

sim_time fill_release_time(const struct run_context *context)
{
    const struct profile *profile = context->profile;
    VECTOR_EACH (const struct result, result, context->suite->results)
        if (result->scenario->slow && !profile->has_release && !context->testbed->renew)
            return LONG_RELEASE;
    return profile->tolerances.release;
}

void fill_note_release(struct run_context *context, sim_time waited)
{
    context->fills.slowest_release = MAX_OF(context->fills.slowest_release, waited);
}

static bool makes_sessions(const struct fill *fill)
{
    return fill->step[1].kind == STEP_OPEN;
}

void fill_free(struct execution *execution)
{
    struct run_context *context = execution->context;
    bool may_fill = execution->fill || execution->attempt.scenario->disrupts; /* as by a flood */
    context->fills.was_full |= may_fill && execution->saw_freedom && !context->testbed->renew;
    free(execution->fill);
}

uint32_t fill_iterations(const struct execution *execution)
{
    return execution->fill->iterations;
}

uint32_t fill_granted(const struct execution *execution)
{
    return execution->fill->held;
}

/* `*granted` is set once it is done. */
static enum progress ask_for_rules(struct execution *execution, uint32_t *granted)
{
    struct fill *fill = execution->fill;
    struct values values = {.environment = &execution->environment, .step = fill->step};
    struct step pipeline = {.kind = STEP_PIPELINE, .protocol = fill->step->protocol};
    enum progress progress = execution_step_function(execution, &pipeline)(execution, &values);
    values_free(&values);
    for (struct list_node *node = execution->scope.rules.last;
         progress == PROGRESS_DONE && node != fill->last_rule; node = node->previous) {
        fill->makes_groups = CONTAINER_OF(node, struct known_rule, of_scope)->is_group;
        ++*granted;
    }
    return progress;
}

/* A full target may refuse the session, close the connection, or leave it unanswered. */
static enum progress ask_for_session(struct execution *execution, uint32_t *granted)
{
    struct fill *fill = execution->fill;
    struct values values = {.environment = &execution->environment, .step = fill->step + 1};
    struct agent_connection *agent = execution->agents.count > fill->earlier_agents
                                         ? execution->agents.items[fill->earlier_agents]
                                         : NULL;
    enum progress progress = PROGRESS_DONE;
    if (!agent && !execution_may_connect(execution)) {
        progress = PROGRESS_WAITING;
    } else if (!agent) {
        agent_connection_dial(execution, step_agent(values.step), step_role(&values))->expendable =
            true;
        progress = PROGRESS_AGAIN;
    } else if (agent_connection_connected(agent)) {
        progress = step_open(execution, &values);
    }
    values_free(&values);
    execution->sessions_may_end = progress != PROGRESS_DONE;
    if (progress != PROGRESS_DONE)
        return progress;
    agent->expendable = false;
    agent->awaited.count = 0;
    fill->cannot_connect = !agent->client.connected;
    *granted = agent_connection_ready(agent);
    if (!*granted)
        agent_connection_close(agent, STREAM_FINISH);
    return PROGRESS_DONE;
}

/* Writes grow with the count, so that a slow target is not sent much more than it can do in time.
 */
static void begin_request(struct execution *execution)
{
    struct fill *fill = execution->fill;
    uint32_t wanted = MAX_OF(fill->held, fill->first) / 2;
    wanted = MIN_OF(MAX_OF(wanted, 4U), (uint32_t)PIPELINE_ITERATIONS_PER_WRITE);
    fill->iterations = MIN_OF(wanted, fill->goal - fill->held);
    fill->last_rule = execution->scope.rules.last;
    fill->earlier_agents = execution->agents.count;
    fill->asking = true;
    execution->step_state = execution->routine_state = 0;
}

static bool is_refused(const struct fill *fill)
{
    return fill->refusals >= (makes_sessions(fill) ? 1 : REFUSALS_WHEN_FULL);
}

/* Asks until the goal is reached, the target refuses, or the time is over. */
static enum progress ask(struct execution *execution)
{
    struct fill *fill = execution->fill;
    uint32_t granted = 0;
    if (!fill->asking) {
        if (fill->held >= fill->goal || is_refused(fill) ||
            (fill->held && execution_now(execution) >= fill->stop_at))
            return PROGRESS_DONE;
        begin_request(execution);
    }
    enum progress progress =
        (makes_sessions(fill) ? ask_for_session : ask_for_rules)(execution, &granted);
    if (progress != PROGRESS_DONE)
        return progress;
    fill->asking = false;
    fill->held += granted;
    fill->refusals = granted ? 0 : fill->refusals + fill->iterations;
    if (granted && fill->patient_until) {
        sim_time until = execution_now(execution) + fill_release_time(execution->context);
        fill_note_release(execution->context, until - fill->patient_until);
        fill->patient_until = until;
    }
    return PROGRESS_AGAIN;
}

static bool has_lost_resources(const struct fill *fill)
{
    return 2 * fill->held < fill->first ||
           (fill->held < fill->previous && fill->declines + 1 >= DECLINES_TO_FAIL);
}

/* As ask(), but a target that seems to have lost resources is asked again until it recovers. */
static enum progress ask_patiently(struct execution *execution)
{
    struct fill *fill = execution->fill;
    if (!execution_reached(execution, fill->retry_at))
        return PROGRESS_WAITING;
    execution->filling = true;
    enum progress progress = ask(execution);
    execution->filling = progress != PROGRESS_DONE;
    if (execution->attempt.overlaps && execution->saw_freedom) {
        execution->filling = false;
        execution_give_up(execution, VERDICT_INCONCLUSIVE, "a full target must be tested alone");
        return PROGRESS_AGAIN;
    }
    if (progress != PROGRESS_DONE || fill->held >= fill->first)
        return progress;
    sim_time now = execution_now(execution);
    if (!fill->patient_until && has_lost_resources(fill))
        fill->patient_until = now + fill_release_time(execution->context);
    if (now >= fill->patient_until)
        return PROGRESS_DONE;
    fill->retry_at = now + RETRY_PAUSE;
    fill->refusals = 0;
    return PROGRESS_AGAIN;
}

static void begin_round(struct fill *fill, uint32_t goal, sim_time stop_at)
{
    fill->under_way = true;
    fill->goal = goal;
    fill->stop_at = stop_at;
    fill->held = fill->refusals = 0;
    fill->patient_until = 0;
}

static void report_loss(struct execution *execution, const struct step *step)
{
    const struct fill *fill = execution->fill;
    const char *noun = makes_sessions(fill) ? "session" : fill->makes_groups ? "group" : "rule";
    char *summary =
        fill->rounds
            ? text_format("the target granted %" PRIu32 " %s%s at once; after they had ended, it "
                          "granted only %" PRIu32 " in round %" PRIu32,
                          fill->first, noun, fill->first == 1 ? "" : "s", fill->held,
                          fill->rounds + 1)
            : text_format("the target refuses each <%s>, though all that the run made has ended",
                          step_name(fill->step + 1));
    if (step_text(step, "checks")) {
        struct finding *finding = execution_violation(execution, step, "%s", summary);
        finding->hint = fill_release_hint;
        if (fill->cannot_connect && !execution->pending_error) {
            /* The target may be down. It fails only if it answers the check after the teardown. */
            execution_give_up(execution, VERDICT_ERROR, "cannot connect to %s",
                              execution->context->testbed->address);
            execution->pending_error = finding;
        } else {
            execution->context->fills.has_leaked = !execution->context->testbed->renew;
            execution_stop(execution, VERDICT_FAIL, finding);
        }
    } else {
        execution_give_up(execution, VERDICT_INCONCLUSIVE, "%s", summary);
    }
    free(summary);
}

uint64_t fill_key(const struct step *fill)
{
    uint64_t key = 0;
    for (const struct step *step = fill; step <= fill + fill->children; step++) {
        key = hash_bytes(key, &step->verb, sizeof(step->verb));
        VECTOR_EACH (const struct attribute, attribute, step->attributes)
            key = hash_bytes(key, attribute->value, strlen(attribute->value));
    }
    return key;
}

bool fill_is_known_to_be_large(const struct fill_history *history, uint64_t key)
{
    for (size_t i = 0; i < history->large_count; i++)
        if (history->large[i] == key)
            return true;
    return false;
}

bool fill_target_is_emptied(const struct suite *suite)
{
    VECTOR_EACH (const struct result, result, suite->results)
        if (result->rules_left)
            return false;
    return !suite->lacks_plain_rule;
}

static uint32_t sample_size(const struct execution *execution, const struct step *step)
{
    uint32_t in_write = pipeline_iterations_per_write(execution, step);
    return execution->features.fast || in_write >= PIPELINE_ITERATIONS_PER_WRITE ? SAMPLE_SIZE
                                                                                 : in_write;
}

static void begin_fill(struct execution *execution, struct values *values)
{
    const struct run_context *context = execution->context;
    if (!execution->fill)
        execution->fill = memory_new(sizeof(struct fill));
    struct fill *fill = execution->fill;
    *fill = (struct fill){
        .step = values->step, .limits = fill_step_read(values), .key = fill_key(values->step)};
    fill->first = step_text(values->step, "checks") && fill_target_is_emptied(context->suite);
    uint32_t goal = fill->limits.most;
    if (fill_is_known_to_be_large(&context->fills, fill->key))
        goal = MIN_OF(goal, sample_size(execution, fill->step));
    begin_round(fill, goal, execution_now(execution) + fill->limits.within);
    if (context->fills.has_leaked)
        execution_give_up(execution, VERDICT_SKIP, "the target has lost resources already");
    else if (context->fills.slowest_release > context->profile->tolerances.release)
        execution_give_up(execution, VERDICT_SKIP,
                          "the target holds freed resources back for long");
}

enum progress step_fill(struct execution *execution, struct values *values)
{
    if (!execution->fill || !execution->fill->under_way) {
        begin_fill(execution, values);
        return PROGRESS_AGAIN;
    }
    struct fill *fill = execution->fill;
    struct fill_history *history = &execution->context->fills;
    enum progress progress = ask_patiently(execution);
    if (progress != PROGRESS_DONE)
        return progress;
    if (has_lost_resources(fill))
        report_loss(execution, values->step);
    else if (!fill->held)
        execution_give_up(execution, VERDICT_INCONCLUSIVE, "the target refused each <%s>",
                          step_name(fill->step + 1));
    fill->under_way = false;
    fill->was_full = is_refused(fill);
    fill->first = fill->previous = fill->held;
    execution_log(execution, "device", "granted %" PRIu32 "%s", fill->held,
                  fill->was_full ? ", and is full" : "");
    if (!fill->was_full && !execution->context->testbed->renew &&
        history->large_count < COUNT_OF(history->large) &&
        !fill_is_known_to_be_large(history, fill->key))
        history->large[history->large_count++] = fill->key;
    return PROGRESS_DONE;
}

/* A busy host must not cut the rounds on a local target so short that a lost session is missed. */
static bool has_time_for_round(const struct execution *execution, sim_time within)
{
    const struct fill *fill = execution->fill;
    if (makes_sessions(fill) && fill->rounds < LEAST_SESSION_ROUNDS && !execution->attempt.pause &&
        execution->features.fast && execution->features.measured.round_trip < MILLISECOND)
        within *= OVERTIME_FACTOR;
    return execution_now(execution) < fill->rounds_began + within;
}

/* Returns whether there is to be another round. */
static bool judge_round(struct execution *execution, const struct step *step,
                        struct fill_step limits)
{
    struct fill *fill = execution->fill;
    bool declined = fill->held < MIN_OF(fill->previous, fill->first);
    if (has_lost_resources(fill)) {
        report_loss(execution, step);
        return false;
    }
    fill->declines = declined ? fill->declines + 1 : 0;
    fill->previous = MIN_OF(fill->held, fill->first);
    if (declined || (fill->rounds < limits.rounds && has_time_for_round(execution, limits.within)))
        return true;
    execution_log(execution, "device", "granted %" PRIu32 " in round %" PRIu32, fill->held,
                  fill->rounds + 1);
    if (fill->held >= fill->first)
        execution_pass_step(execution, step);
    return false;
}

enum progress step_refill(struct execution *execution, struct values *values)
{
    struct fill *fill = execution->fill;
    struct fill_step limits = fill_step_read(values);
    /* One more round would show nothing on a target that had room to spare. */
    if (!fill || (!fill->was_full && limits.rounds == 1))
        return PROGRESS_DONE;
    if (!fill->under_way) {
        if (!fill->rounds)
            fill->rounds_began = execution_now(execution);
        execution->environment.round = ++fill->rounds;
        /* A full target is asked for a few more, in case it now hands something out twice. */
        begin_round(fill, fill->first + (fill->was_full && !makes_sessions(fill) ? 4 : 0),
                    TIME_NEVER);
    }
    enum progress progress = ask_patiently(execution);
    if (progress != PROGRESS_DONE)
        return progress;
    fill->under_way = false;
    if (judge_round(execution, values->step, limits))
        execution->position =
            (size_t)(fill->step - execution->attempt.scenario->steps.items) + fill->step->children;
    return PROGRESS_DONE;
}
