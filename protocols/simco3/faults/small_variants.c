/* Middleboxes that are small or strict, and whose excuses are true. */
#include "protocols/simco3/faults/hooks.h"

enum { FEW_RULES = 4, FEW_PORTS = 8, MOST_PORTS_PER_RULE = 2 };

static bool takes_entry(const struct transit *transit)
{
    return simco3_makes_rule(transit) && message_of(transit)->type != SIMCO3_PEA;
}

/* It looks at its table before it looks at the request. */
static void hold_four_rules(struct transit *transit)
{
    if (takes_entry(transit) && transit->engine->rules.count >= FEW_RULES)
        simco3_answer(transit, SIMCO3_NO_RESOURCES);
}

static uint16_t ports_asked(const struct simco3_message *request)
{
    return request->type == SIMCO3_PRR ? request->reserve.range
                                       : request->tuples[A0_INTERNAL].range;
}

static void hold_eight_ports(struct transit *transit)
{
    size_t ports = ports_asked(message_of(transit));
    const struct hash_table *rules = &transit->engine->rules;
    for (struct hash_node *node = NULL; (node = hash_walk(rules, node));)
        ports += CONTAINER_OF(node, struct rule, by_id)->pinhole.at[A2_OUTSIDE].range;
    if (takes_entry(transit) && message_of(transit)->type != SIMCO3_PDR && ports > FEW_PORTS &&
        capabilities_of(transit)->nat)
        simco3_answer(transit, SIMCO3_NO_PORTS);
}

static void hold_two_per_group(struct transit *transit)
{
    const struct hash_table *rules = &transit->engine->rules;
    size_t members = 0;
    if (!takes_entry(transit) || !simco3_has(message_of(transit), SIMCO3_GID))
        return;
    for (struct hash_node *node = NULL; (node = hash_walk(rules, node));) {
        const struct rule *rule = CONTAINER_OF(node, struct rule, by_id);
        members += rule->group && rule->group->node.key == message_of(transit)->gid;
    }
    if (members >= 2)
        simco3_answer(transit, SIMCO3_NO_RESOURCES);
}

/* Only for lifetime 0, which is refused anyway. */
static void report_conflict_first(struct transit *transit)
{
    const struct hash_table *rules = &transit->engine->rules;
    const struct simco3_message *request = message_of(transit);
    if (!simco3_is_served(transit) || request->lifetime || !capabilities_of(transit)->nat)
        return;
    for (struct hash_node *node = NULL; (node = hash_walk(rules, node));) {
        const struct pinhole *held = &CONTAINER_OF(node, struct rule, by_id)->pinhole;
        if (held->action == RULE_ENABLE && !transit->dropped &&
            tuple_identical(&held->at[A0_INTERNAL], &request->tuples[A0_INTERNAL]))
            simco3_answer(transit, SIMCO3_CONFLICT);
    }
}

static void refuse_every_third(struct transit *transit)
{
    if (!transit->layer->memory) /* as on a device that has been running for a while */
        transit->layer->memory = 1 + random_below(&transit->layer->random, 3);
    if (simco3_makes_rule(transit) && ++transit->layer->memory % 3 == 0)
        simco3_answer(transit, SIMCO3_NO_RESOURCES);
}

static void refuse_optional_values(struct transit *transit)
{
    const struct simco3_message *request = message_of(transit);
    const struct tuple *internal = &request->tuples[A0_INTERNAL];
    bool reserves = request->type == SIMCO3_PRR;
    uint16_t ports = ports_asked(request);
    if (!simco3_makes_rule(transit) || request->type == SIMCO3_PDR)
        return;
    if (!ip_protocol_has_ports(reserves ? request->reserve.ip_protocol : internal->ip_protocol))
        simco3_answer(transit, SIMCO3_PROTOCOL_UNSUPPORTED);
    else if (ports > MOST_PORTS_PER_RULE &&
             (reserves || ports == request->tuples[A3_EXTERNAL].range))
        simco3_answer(transit, SIMCO3_ILLEGAL_RANGE);
    else if (internal->port && internal->port < 1024)
        simco3_answer(transit, SIMCO3_ILLEGAL_PORT);
}

static void end_after_three_refusals(struct transit *transit)
{
    struct fault_connection *connection = transit->connection;
    if (!transit->session || simco3_basic_type(transit->type) != SIMCO3_NEGATIVE ||
        ++connection->memory < 3)
        return;
    transit->dropped = true;
    simco3_end_session(connection);
}

static void end_after_twelve_requests(struct transit *transit)
{
    if (!transit->session || ++transit->connection->memory <= 12)
        return;
    transit->dropped = true;
    simco3_end_session(transit->connection);
}

const struct deviation simco3_small_variants[] = {
    VARIANT("four-rules", "There is room for four rules, which is checked first", .box = "napt",
            ON_REQUEST(ANY_TYPE, hold_four_rules)),
    VARIANT("eight-ports", "There are eight outside ports", .box = "napt",
            ON_REQUEST(ANY_TYPE, hold_eight_ports)),
    VARIANT("two-per-group", "A group has room for two rules", .box = "firewall",
            ON_REQUEST(ANY_TYPE, hold_two_per_group)),
    VARIANT("conflict-checked-first",
            "Ruling 90: a PER with lifetime 0 for a bound endpoint gets 0x0350", .box = "napt",
            ON_REQUEST(SIMCO3_PER, report_conflict_first)),
    VARIANT("refuses-every-third", "Every third request for a rule gets 0x0342", .box = "firewall",
            ON_REQUEST(ANY_TYPE, refuse_every_third)),
    VARIANT("only-usual-values", "Only TCP and UDP, up to two ports, and none below 1024",
            .box = "firewall", ON_REQUEST(ANY_TYPE, refuse_optional_values)),
    VARIANT("ends-sessions-for-abuse", "A session's third refusal is an AST", .box = "firewall",
            ON_MESSAGE(ANY_TYPE, end_after_three_refusals)),
    VARIANT("short-sessions", "A session ends after twelve requests", .box = "firewall",
            ON_REQUEST(ANY_TYPE, end_after_twelve_requests)),
    {0},
};
