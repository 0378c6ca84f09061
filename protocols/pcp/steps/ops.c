#include <inttypes.h>
#include <stdlib.h>

#include "conformance/runner/packets.h"
#include "conformance/scenario/verify.h"
#include "fuzz/scenario_sequence.h"
#include "protocols/pcp/protocol.h"
#include "protocols/pcp/steps/steps.h"

/* On a real clock. It allows for the minimum lifetime that section 15 recommends. */
enum { LONGEST_AWAITED_LIFETIME = 125 };

static void ask(struct agent_connection *agent, struct pcp_message message)
{
    struct buffer request = {0};
    pcp_learn_source(agent);
    message.version = PCP_VERSION;
    message.client = *(struct ip_address *)agent->own;
    pcp_encode(&request, &message);
    agent_connection_ask(agent, buffer_span(&request), NULL);
    buffer_free(&request);
}

static void ask_round_trip(struct agent_connection *agent)
{
    ask(agent, (struct pcp_message){.opcode = PCP_ANNOUNCE});
}

static void ask_removal(struct agent_connection *agent, const struct known_rule *rule)
{
    const struct pcp_mapping_identity *identity = pcp_identity_of(rule);
    struct buffer options = {0};
    pcp_oracle_begin_removal(agent->in_oracle);
    if (!ip_equal(&identity->internal.address, &agent->client.stream->source))
        pcp_encode_third_party(&options, &identity->internal.address);
    struct pcp_message message = {.opcode = PCP_MAP,
                                  .ip_protocol = identity->ip_protocol,
                                  .internal_port = identity->internal.port,
                                  .external.address.version = identity->internal.address.version,
                                  .options = buffer_span(&options)};
    memcpy(message.nonce, identity->nonce, PCP_NONCE_SIZE);
    ask(agent, message);
    buffer_free(&options);
}

/* A server announces nothing. The first mapping shows whether it translates (11.1). */
static void learn_capabilities(struct agent_connection *agent, const struct pcp_message *response)
{
    struct execution *execution = agent->execution;
    struct capabilities *can = &execution->context->suite->features.capabilities;
    struct endpoint internal = {agent->client.stream->source, response->internal_port};
    agent_connection_opened(agent,
                            &(struct capabilities){.external_wildcard = true,
                                                   .port_wildcard = true,
                                                   .internal_versions = internal.address.version,
                                                   .external_versions = internal.address.version,
                                                   .max_lifetime = UINT32_MAX});
    if (can->nat || can->firewall || pcp_type_of(response) != (PCP_SUCCESS_TYPE | PCP_MAP) ||
        !response->lifetime)
        return;
    can->firewall = endpoint_equal(&response->external, &internal);
    can->nat = can->port_translation = !can->firewall;
    execution->features.capabilities = *can;
}

/* A step that names the refusal, or takes any answer, goes on. */
static void skip_for_lack_of(struct agent_connection *agent, const char *feature, uint16_t reply)
{
    VECTOR_EACH (const struct awaited, awaited, agent->awaited) {
        const struct expectation *expectation = &awaited->expectation;
        if (awaited->step && expectation->expected != EXPECT_ANY &&
            !(expectation->expected == EXPECT_TYPES && expectation_met(expectation, reply)))
            execution_give_up(agent->execution, VERDICT_SKIP, "needs a target with %s", feature);
    }
}

static void learn(struct agent_connection *agent, struct span frame)
{
    struct execution *execution = agent->execution;
    struct pcp_message response;
    pcp_decode(frame, &response);
    const char *other_protocol = codec_diagnose(&pcp_protocol, frame);
    if (agent_connection_state(agent).phase == PHASE_OPEN)
        learn_capabilities(agent, &response);
    else if (other_protocol && execution->result.verdict != VERDICT_FAIL)
        execution_give_up(execution, VERDICT_ERROR, "%s", other_protocol);
    if (pcp_oracle_lacking(agent->in_oracle) && execution->phase == EXECUTION_STEPS)
        skip_for_lack_of(agent, pcp_oracle_lacking(agent->in_oracle), pcp_type_of(&response));
}

static void learn_sources(struct execution *execution)
{
    VECTOR_EACH (struct agent_connection *, agent, execution->agents)
        pcp_learn_source(*agent);
}

/* Any answer to its ANNOUNCE shows that a server runs, since it need not have that opcode (14). */
static enum progress open_agent(struct execution *execution, struct values *values)
{
    const struct step *step = values->step;
    if (step_role(values) == ROLE_DENIED && !execution->step_state) {
        enum side address = value_keyword(values, "at", side_names, 0, SIDE_INSIDE);
        agent_connection_dial_through(execution, pcp_outside_dialer(execution, address),
                                      step_agent(step), ROLE_DENIED);
        execution->step_state = 1;
        return PROGRESS_AGAIN;
    }
    learn_sources(execution);
    enum progress progress = step_open(execution, values);
    struct agent_connection *agent = execution_find_agent(execution, step_agent(step));
    if (agent && !step_text(step, "expect"))
        VECTOR_EACH (struct awaited, awaited, agent->awaited)
            awaited->expectation.expected = EXPECT_ANY;
    return progress;
}

static enum progress connect_agent(struct execution *execution, struct values *values)
{
    if (step_role(values) == ROLE_DENIED && !execution->step_state)
        return open_agent(execution, values);
    learn_sources(execution);
    return step_connect(execution, values);
}

static enum progress send_packets(struct execution *execution, struct values *values)
{
    static step_function *const functions[STEP_KIND_COUNT] = {[STEP_PACKET] = step_packet,
                                                              [STEP_STREAM] = step_stream,
                                                              [STEP_TCP] = step_tcp,
                                                              [STEP_DELAY] = step_delay,
                                                              [STEP_CALL] = step_call};
    /* The oracle ends a mapping only once the tolerance has passed too. */
    if (!execution->step_state && !execution->routine_state && packets_stop_if_expired(execution))
        return PROGRESS_DONE;
    pcp_oracle_note_traffic(&execution->scope);
    return functions[values->step->kind](execution, values);
}

/* A server may grant much more than was asked for (15). */
static enum progress wait_for_expiry(struct execution *execution, struct values *values)
{
    const char *name = step_text(values->step, "expiry");
    const struct known_rule *rule = name ? values_rule(values, name) : NULL;
    if (!rule || rule->granted <= MAX_OF(rule->requested, (uint32_t)LONGEST_AWAITED_LIFETIME))
        return step_wait(execution, values);
    execution_give_up(execution, VERDICT_SKIP,
                      "needs a target that grants short lifetimes, and not %" PRIu32 " s",
                      rule->granted);
    return PROGRESS_DONE;
}

static step_function *own_step(const struct scenario *scenario, const struct step *step)
{
    static step_function *const functions[STEP_KIND_COUNT] = {
        [STEP_OPEN] = open_agent,        [STEP_CONNECT] = connect_agent,
        [STEP_WAIT] = wait_for_expiry,   [STEP_PACKET] = send_packets,
        [STEP_STREAM] = send_packets,    [STEP_TCP] = send_packets,
        [STEP_DELAY] = send_packets,     [STEP_CALL] = send_packets,
        [STEP_OWN] = pcp_step_icmp_error};
    (void)scenario;
    return functions[step->kind];
}

/* No request deletes what PEER has made (12.1). */
static bool leaves_rules(const struct scenario *scenario)
{
    VECTOR_EACH (const struct step, step, scenario->steps)
        if (step->kind == STEP_REQUEST && step->verb == PCP_PEER)
            return true;
    return false;
}

static void release_context(struct run_context *context)
{
    free(context->own);
}

static void release(struct execution *execution)
{
    free(execution->own);
}

static void release_agent(struct agent_connection *agent)
{
    free(agent->own);
}

const struct runner_ops pcp_runner_ops = {
    .start = pcp_start,
    .choose_source = pcp_choose_source,
    .ask_round_trip = ask_round_trip,
    .ask_removal = ask_removal,
    .learn = learn,
    .spares_foreign_rules = pcp_spares_foreign_rules,
    .own_step = own_step,
    .leaves_rules = leaves_rules,
    .generate_steps = fuzz_generate_steps,
    .release_context = release_context,
    .release = release,
    .release_agent = release_agent,
};
