#include <stdlib.h>

#include "fuzz/scenario_sequence.h"
#include "protocols/simco3/client/encode.h"
#include "protocols/simco3/protocol.h"
#include "protocols/simco3/steps/steps.h"

void simco3_ask(struct agent_connection *agent, struct simco3_message request,
                void (*take)(struct agent_connection *agent, struct span reply))
{
    agent_connection_ask(agent, simco3_client_encode(&agent->client, &request), take);
}

static void ask_round_trip(struct agent_connection *agent)
{
    simco3_ask(agent, (struct simco3_message){.type = SIMCO3_PRL}, NULL);
}

static void ask_removal(struct agent_connection *agent, const struct known_rule *rule)
{
    simco3_ask(agent, (struct simco3_message){.type = SIMCO3_PLC, .pid = rule->pid}, NULL);
}

static bool read_rule_event(struct span frame, struct rule_name *name)
{
    struct simco3_message message;
    bool decoded = simco3_decode(frame, &message, NULL) == SIMCO3_DECODED;
    *name = (struct rule_name){.id = message.pid};
    return decoded && message.type == SIMCO3_ARE;
}

static step_function *own_step(const struct scenario *scenario, const struct step *step)
{
    static step_function *const own[] = {[SIMCO3_STEP_GL] = simco3_step_gl,
                                         [SIMCO3_STEP_GS] = simco3_step_gs,
                                         [SIMCO3_STEP_GLC] = simco3_step_glc,
                                         [SIMCO3_STEP_ARE] = simco3_step_are};
    if (scenario->semantic)
        return simco3_semantic_step(step);
    if (step->kind == STEP_OWN)
        return own[step->verb];
    return step_is_request(step) || step->kind == STEP_PIPELINE ? simco3_step_send : NULL;
}

struct simco3_steps *simco3_steps_of(struct execution *execution)
{
    if (!execution->own)
        execution->own = memory_new(sizeof(struct simco3_steps));
    return execution->own;
}

static void release(struct execution *execution)
{
    struct simco3_steps *steps = execution->own;
    if (!steps)
        return;
    simco3_semantic_free(steps->semantic);
    free(steps->listing.pids.items);
    free(steps->listing.statuses.items);
    free(steps);
}

static const uint8_t little_endian_se[] = {1, 1, 8, 0, 1, 0, 0, 0, 1, 0, 4, 0, 3, 0, 0, 0};

const struct runner_ops simco3_runner_ops = {
    .ask_round_trip = ask_round_trip,
    .ask_removal = ask_removal,
    .read_rule_event = read_rule_event,
    .resources_requirement = SIMCO3_RESOURCES_REQUIREMENT,
    .generate_steps = fuzz_generate_steps,
    .authentication_failed = SIMCO3_AUTHENTICATION_FAILED,
    .no_room_for_session = SIMCO3_NO_SESSION_RESOURCES,
    .spares_foreign_rules = simco3_spares_foreign_rules,
    .misencoded_request = {little_endian_se, sizeof(little_endian_se)},
    .own_step = own_step,
    .release_context = simco3_foreign_rules_free,
    .release = release,
};
