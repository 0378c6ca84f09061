/* The <call> step: a SIP call whose B2BUA uses the agent's session, judged by the oracle. */
#include <stdlib.h>
#include <string.h>

#include "conformance/runner/agent_connection.h"
#include "conformance/runner/packets.h"
#include "conformance/runner/probe_media.h"
#include "conformance/runner/runner_ops.h"
#include "conformance/scenario/call_step.h"
#include "sim/midcom/client/rule_manager.h"

#define NETWORK_DELAY (20 * MILLISECOND)

struct call_work {
    struct execution *execution;
    struct call_step step;
    struct agent_connection *agent, *standby;
    struct control_channel channel;
    struct rule_manager manager;
    struct network_edge edges[2];
    struct placement placement;
    struct call_addresses addresses;
    struct call_setting setting;
    struct probe_media media;
    struct call_owner owner;
    struct call *call;
    const struct call_result *result; /* once it is over */
};

static bool send_request(struct control_channel *channel, struct midcom_request *request)
{
    struct call_work *work = CONTAINER_OF(channel, struct call_work, channel);
    struct execution *execution = work->execution;
    execution_limit_refreshes(execution);
    if (execution->phase != EXECUTION_STEPS || !agent_connection_ready(work->agent))
        return false;
    channel->protocol->client->request(&work->agent->client, request);
    return true;
}

static void fail_over(struct control_channel *channel)
{
    struct call_work *work = CONTAINER_OF(channel, struct call_work, channel);
    if (work->agent == work->standby)
        return;
    execution_log(work->execution, work->agent->name, "fails, and %s takes over",
                  work->standby->name);
    agent_connection_close(work->agent, STREAM_RESET);
    client_hand_over(&work->agent->client, &work->standby->client);
    work->agent = work->standby;
    client_resume(&work->agent->client, &work->execution->features.capabilities);
    rule_manager_resume(&work->manager);
    execution_wake(work->execution);
}

static void on_finished(struct call_owner *owner, const struct call_result *result)
{
    struct call_work *work = CONTAINER_OF(owner, struct call_work, owner);
    work->result = result;
    execution_wake(work->execution);
}

static void place_in_slot(struct call_work *work)
{
    const struct execution *execution = work->execution;
    work->placement = (struct placement){.edges = {&work->edges[0], &work->edges[1]},
                                         .behind = work->step.behind,
                                         .hairpins = work->step.strategy == STRATEGY_STUN,
                                         .version = execution->environment.ip};
    for (enum side side = SIDE_INSIDE; side <= SIDE_OUTSIDE; side++)
        for (enum ip_version version = IP_V4; version <= IP_V6; version++)
            work->placement.networks[side][version == IP_V6] =
                (struct ip_prefix){profile_address_slot_start(
                                       profile_network(execution->context->profile, side, version),
                                       execution->attempt.slot),
                                   (uint8_t)(ip_bits(version) - ADDRESS_SLOT_BITS)};
}

static bool probes_reach_call(struct execution *execution, const struct call_place *place)
{
    for (enum party party = CALLER; party <= CALLEE; party++)
        if (!probes_can_send(execution, place->edges[party] ? SIDE_INSIDE : SIDE_OUTSIDE,
                             place->hosts[party].version))
            return false;
    return true;
}

static void start(struct execution *execution, struct agent_connection *agent,
                  struct values *values)
{
    const struct testbed *testbed = execution->context->testbed;
    struct call_work *work = execution->call = memory_new(sizeof(*work));
    struct call_place place = {0};
    work->execution = execution;
    work->step = call_step_read(values);
    work->standby =
        work->step.standby ? execution_find_agent(execution, work->step.standby) : agent;
    work->channel = (struct control_channel){testbed->protocol, send_request, fail_over};
    work->manager = (struct rule_manager){testbed->scheduler, &work->channel, work->step.lifetime};
    work->agent = agent;
    work->manager.fill_random = testbed->renew ? NULL : host_random;
    agent->client.manager = &work->manager;
    agent->client.signalling = work->step.signalling;
    client_resume(&agent->client, &execution->features.capabilities);
    work->setting = (struct call_setting){testbed->scheduler,
                                          work->step.strategy,
                                          NETWORK_DELAY,
                                          .speed = work->step.speed,
                                          .agent_place = work->step.agent_place,
                                          .impairments.jitter_buffer = USUAL_JITTER_BUFFER};
    work->setting.real_box =
        probe_media_start(&work->media, testbed->probes, execution->attempt.scenario->id);
    work->owner.finished = on_finished;
    for (unsigned i = 0; i < COUNT_OF(work->edges); i++)
        network_edge_init(&work->edges[i], i, &work->manager, &execution->features.capabilities,
                          testbed->dataplane, testbed->box);
    place_in_slot(work);
    if (!work->standby)
        values_fail(values, "the standby \"%s\" was not opened", work->step.standby);
    else if (!values->problem.size &&
             !placement_place(&work->placement, &work->step.script, &place, &work->addresses))
        values_fail(values, "the call needs more than the scenario's own addresses");
    if (!values->problem.size && probes_reach_call(execution, &place))
        work->call = call_start(&work->setting, &place, &work->step.script, 1, true, &work->owner);
}

static const char *evidence(const struct execution *execution)
{
    if (execution->call->result->observed)
        return "observed";
    return execution->context->suite->simulated ? "simulated" : "modelled";
}

static void log_call(struct execution *execution, const struct call_result *result)
{
    struct buffer text = {0};
    VECTOR_EACH (const struct ladder_arrow, arrow, result->ladder) {
        if (arrow->kind != ARROW_MEDIA && arrow->kind != ARROW_LOST_MEDIA)
            continue;
        buffer_clear(&text);
        ladder_arrow_print(&text, arrow);
        execution_log(execution, "call", "after %.3f s, %s", (double)arrow->at / SECOND,
                      buffer_text(&text));
    }
    execution_log(execution, "call", "%s; heard: %s [%s]",
                  keyword_name(outcome_names, result->outcome), call_heard(result),
                  evidence(execution));
    if (execution->context->suite->observed == result->observed)
        execution->result.packets += result->media[CALLER].sent + result->media[CALLEE].sent;
    buffer_free(&text);
}

/* The oracle has judged each reply by now, so a refusal or an early end was allowed. */
static bool stop_if_rules_failed(struct execution *execution, const struct rule_use *rules)
{
    struct buffer refusal = {0};
    execution->context->codec->print_type(&refusal, rules->refusal);
    if (rules->refusal)
        execution_give_up(execution, VERDICT_INCONCLUSIVE, "a rule of the call was refused: %s",
                          buffer_text(&refusal));
    else if (rules->lost)
        execution_give_up(execution, VERDICT_INCONCLUSIVE, "the target ended a rule of the call");
    else if (rules->remapped)
        execution_give_up(execution, VERDICT_INCONCLUSIVE,
                          "the target gave one endpoint of the call different mappings");
    buffer_free(&refusal);
    return rules->refusal || rules->lost || rules->remapped;
}

static void check_result(struct execution *execution, const struct step *step)
{
    const struct call_step *wanted = &execution->call->step;
    const struct call_result *result = execution->call->result;
    const struct suite *suite = execution->context->suite;
    bool outcome_fits = wanted->expects_outcome ? result->outcome == wanted->outcome
                                                : result->outcome != OUTCOME_BLOCKED;
    bool media_fits =
        wanted->heard ? strcmp(wanted->heard, call_heard(result)) == 0 : !call_lacks_media(result);
    log_call(execution, result);
    if (execution->context->runner_ops->call_ended)
        execution->context->runner_ops->call_ended(execution, result);
    if (outcome_fits && media_fits) {
        execution_proved(execution, step_text(step, "checks"),
                         suite->simulated || result->observed ? PROOF_EXERCISED : PROOF_MODELLED);
    } else if (!packets_have_addresses(execution)) {
        execution_give_up(
            execution, VERDICT_INCONCLUSIVE,
            "the target's replies do not name A1, to which the inner party must send");
    } else if (!execution->features.fast || execution->had_slow_reply) {
        execution_give_up(execution, VERDICT_INCONCLUSIVE,
                          "the call failed, perhaps because its rules came too late for the media");
    } else if (!stop_if_rules_failed(execution, &result->rules)) {
        struct finding *finding = execution_violation(
            execution, step,
            "the call, with %s packets, did not have the expected outcome or media",
            evidence(execution));
        finding->acceptable =
            text_format("%s; heard: %s",
                        keyword_name(outcome_names,
                                     wanted->expects_outcome ? wanted->outcome : result->outcome),
                        wanted->heard ? wanted->heard : "each party that sends");
        finding->received = text_format(
            "%s; heard: %s", keyword_name(outcome_names, result->outcome), call_heard(result));
        execution_fail(execution, finding);
    }
}

enum progress step_call(struct execution *execution, struct values *values)
{
    struct agent_connection *agent =
        execution->call ? execution->call->agent : execution_step_agent(execution, values->step);
    if (agent && !agent_connection_ready(agent))
        execution_give_up(execution, VERDICT_INCONCLUSIVE, "the call's agent has no open session");
    if (!agent || execution->phase != EXECUTION_STEPS)
        return PROGRESS_AGAIN;
    if (!execution->call)
        start(execution, agent, values);
    if (!execution->call->result)
        return PROGRESS_WAITING;
    check_result(execution, values->step);
    call_work_free(execution);
    return PROGRESS_DONE;
}

void call_work_free(struct execution *execution)
{
    struct call_work *work = execution->call;
    if (!work)
        return;
    if (work->call)
        call_free(work->call);
    probe_media_stop(&work->media);
    placement_release(&work->placement, &work->addresses);
    placement_free(&work->placement);
    network_edge_free(&work->edges[0]);
    network_edge_free(&work->edges[1]);
    client_detach(&work->agent->client);
    rule_manager_free(&work->manager);
    script_free(&work->step.script);
    free(work);
    execution->call = NULL;
}
