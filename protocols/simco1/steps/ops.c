#include "conformance/runner/runner_ops.h"

#include "fuzz/scenario_sequence.h"
#include "protocols/simco1/client/encode.h"
#include "protocols/simco1/oracle/rule_table.h"
#include "protocols/simco1/protocol.h"

static void ask(struct agent_connection *agent, struct simco1_message request)
{
    agent_connection_ask(agent, simco1_client_encode(&agent->client, request), NULL);
}

/* A group for no time is answered and never made (5.3.1). */
static void ask_round_trip(struct agent_connection *agent)
{
    ask(agent, (struct simco1_message){.type = SIMCO1_GROUP});
}

/* Bindings go with their group, which was made, and so is removed, before them. */
static void ask_removal(struct agent_connection *agent, const struct known_rule *rule)
{
    struct simco1_message request = {.type = SIMCO1_GROUP};
    if (rule->is_group && simco1_id_parse(span_of_text(rule->gid_text), &request.gid))
        ask(agent, request);
}

static bool read_rule_event(struct span line, struct rule_name *name)
{
    struct simco1_message message;
    bool decoded = simco1_decode(line, &message, NULL) == SIMCO1_DECODED;
    name->is_group = message.type == SIMCO1_GROUP_ENDED;
    name->id = simco1_id_low(name->is_group ? &message.gid : &message.bid);
    return decoded && (name->is_group || message.type == SIMCO1_BINDING_ENDED);
}

/* Whether it lies 2^30 or a multiple of 2^32 above an active one, as no counter's next one does. */
static bool is_far_from_own(const struct execution *execution, bool is_group, uint32_t low)
{
    LIST_EACH (const struct known_rule, rule, execution->scope.rules, of_scope)
        if (rule->is_group == is_group && rule->end == RULE_LIVES &&
            (low == rule->pid || low - rule->pid == UINT32_C(1) << 30))
            return true;
    return false;
}

/* Whether the box has given the number to another scenario, or uses multiples of 2^32. */
static bool may_be_assigned(const struct simco1_oracle *oracle, bool is_group,
                            const struct simco1_id *id)
{
    const struct simco1_record *other = simco1_find_anywhere(oracle, is_group, id);
    return (other && other->rule.end == RULE_LIVES) ||
           (!simco1_id_is_zero(id) && !simco1_id_low(id) &&
            number_set_has(&oracle->assigned[is_group], 0));
}

/* A number that is too large is safe if it is so also for a box that keeps only 32 bits of it. */
static bool may_name(struct execution *execution, bool is_group, const struct simco1_id *id)
{
    const struct environment *environment = &execution->environment;
    const struct simco1_record *record = simco1_find(&execution->scope, is_group, id);
    uint32_t low = simco1_id_low(id);
    if (record
            ? record->rule.end == RULE_LIVES || attempt_keeps_ended_identifiers(&execution->attempt)
            : !may_be_assigned(execution->scope.oracle, is_group, id) &&
                  (!low || low == environment->unused_gid || low == environment->unused_pid ||
                   is_far_from_own(execution, is_group, low)))
        return true;
    execution_give_up(execution, VERDICT_SKIP,
                      "it would name the %s %s, which may not be the scenario's own",
                      is_group ? "group" : "binding", id->digits);
    return false;
}

static bool spares_foreign_rules(struct execution *execution, struct agent_connection *agent,
                                 struct span line)
{
    struct simco1_message request;
    (void)agent;
    simco1_decode(line, &request, NULL);
    return request.type > SIMCO1_BIND ||
           (may_name(execution, true, &request.gid) && may_name(execution, false, &request.bid));
}

const struct runner_ops simco1_runner_ops = {
    .ask_round_trip = ask_round_trip,
    .ask_removal = ask_removal,
    .read_rule_event = read_rule_event,
    .resources_requirement = "simco1-resources-return",
    .generate_steps = fuzz_generate_steps,
    .authentication_failed = SIMCO1_AUTHENTICATION_FAILED,
    .no_room_for_session = SIMCO1_SESSION_ENDED,
    .spares_foreign_rules = spares_foreign_rules,
};
