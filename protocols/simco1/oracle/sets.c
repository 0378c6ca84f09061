/* The address sets of 241 and 242 (3, 5.4.2, 5.4.3). */
#include "protocols/simco1/oracle/expect.h"

/* A limit, so that the time for many bindings stays linear. */
enum { MOST_COMPARED = 512 };

static bool names_ports(const struct simco1_message *request, const struct simco1_set *set)
{
    return ip_protocol_has_ports(request->ip_protocol) && set->port;
}

static bool repeats_kind(const struct simco1_judging *judging, const struct simco1_set *internal)
{
    const struct simco1_message *request = &judging->request->message;
    return judging->reply.ip_protocol == request->ip_protocol &&
           (judging->reply.nosp == request->nosp || !names_ports(request, internal));
}

static void judge_at_firewall(const struct simco1_judging *judging,
                              const struct simco1_set *internal, const struct simco1_set *inside,
                              struct simco1_set outside)
{
    if (!ip_protocol_has_ports(judging->reply.ip_protocol))
        outside.port = internal->port;
    simco1_require(judging, REQ_FIREWALL_SET,
                   repeats_kind(judging, internal) && simco1_set_equal(&outside, internal),
                   "a firewall's external set is not the internal one of the request");
    simco1_require(judging, REQ_FIREWALL_SET, simco1_any_address(inside) && !inside->port,
                   "a firewall's first set in 242 is not the wildcard");
}

static bool is_possible(const struct simco1_message *reply, const struct simco1_set *set)
{
    return !set->impossible &&
           (!names_ports(reply, set) || (uint64_t)set->port + reply->nosp <= 1U << 16);
}

static bool same_ip_version(const struct simco1_set *a, const struct simco1_set *b)
{
    return simco1_any_address(a) || simco1_any_address(b) ||
           a->address.version == b->address.version;
}

/* Each set of the box represents the remote host to the hosts on the set's own side. */
static void judge_realms(const struct simco1_judging *judging, const struct simco1_set *internal,
                         const struct simco1_set *inside, const struct simco1_set *outside)
{
    const struct simco1_set *sets = judging->request->message.sets;
    const struct simco1_set *external = &sets[internal == sets];
    /* Section 3 names only IPv4, and the translation of IPv6 to IPv4. */
    bool is_defined = simco1_has_usual_addresses(judging) && !same_ip_version(outside, external);
    if (!same_ip_version(inside, internal) || !same_ip_version(outside, external))
        simco1_report(judging, REQ_NAT_SET, is_defined ? 0 : RULING_IP_VERSION,
                      "a set has another IP version than the host that is to send to it");
    if (simco1_is_on_side(judging->connection->oracle, outside, SIDE_INSIDE))
        simco1_report(judging, REQ_NAT_SET, RULING_SIDES,
                      "the external set lies in the profile's internal network");
}

/* Whether the box only routes an IP version that its type need not translate (ruling 123). */
static bool routes(const struct simco1_judging *judging, const struct simco1_set *internal,
                   const struct simco1_set *outside)
{
    const struct simco1_message *request = &judging->request->message;
    bool is_nat_pt = judging->connection->capabilities.box_type >= SIMCO1_BOX_NAT_PT;
    bool one_version = request->type == SIMCO1_RESV
                           ? internal->address.version == IP_V4
                           : same_ip_version(&request->sets[0], &request->sets[1]);
    return (is_nat_pt ? one_version : internal->address.version == IP_V6) &&
           simco1_set_equal(outside, internal);
}

/*
 * A box shows that it keeps parity on all ports that it has not used before, or in a long series.
 * Random ports would give the first once in 2^24 runs, and such a series once in 2^40 grants.
 */
static void learn_parity(struct simco1_parity *seen, uint32_t internal, uint32_t external,
                         bool single)
{
    enum { ON_UNUSED = 12, IN_A_ROW = 20 };
    bool unused = number_set_add(&seen->used, external);
    if (external % 2 != internal % 2) {
        seen->lost_on_unused |= unused;
        seen->kept_in_a_row[0] = seen->kept_in_a_row[1] = 0;
    } else if (single && internal % 2 == seen->last_internal % 2 &&
               external != seen->last_external &&
               external - internal != seen->last_external - seen->last_internal) {
        seen->kept_on_unused[internal % 2] += unused && !seen->lost_on_unused;
        seen->kept_in_a_row[internal % 2]++;
    }
    seen->keeps |= MIN_OF(seen->kept_on_unused[0], seen->kept_on_unused[1]) >= ON_UNUSED ||
                   MIN_OF(seen->kept_in_a_row[0], seen->kept_in_a_row[1]) >= IN_A_ROW;
    seen->last_internal = internal;
    seen->last_external = external;
}

/* Example (c) excuses a NAT that ignores parity, but not one that has shown that it keeps it. */
static void judge_parity(const struct simco1_judging *judging, uint32_t internal, uint32_t external)
{
    enum { PORT_OF_EXAMPLE = 16175 };
    struct simco1_parity *seen = &judging->connection->oracle->parity;
    if (!judging->binding)
        learn_parity(seen, internal, external, judging->reply.nosp == 1);
    if (external % 2 == internal % 2)
        return;
    if (seen->keeps && internal != PORT_OF_EXAMPLE)
        simco1_report(judging, REQ_NAT_SET, 0,
                      "the external port has another parity than the internal one, though the box "
                      "keeps it otherwise");
    else
        simco1_report(judging, REQ_NAT_SET, RULING_PARITY,
                      "the external port has another parity than the internal one");
}

static void judge_at_nat(const struct simco1_judging *judging, const struct simco1_set *internal,
                         const struct simco1_set *inside, const struct simco1_set *outside)
{
    const struct simco1_message *reply = &judging->reply;
    bool has_ports = names_ports(reply, internal);
    bool translates_ports = judging->connection->capabilities.box_type >= SIMCO1_BOX_NAPT;
    simco1_require(judging, REQ_NAT_SET, repeats_kind(judging, internal),
                   "the protocol or NOSP is not that of the request");
    simco1_require(judging, REQ_NAT_SET, is_possible(reply, inside) && is_possible(reply, outside),
                   "an address or a port of the reply cannot exist");
    if (simco1_any_address(internal))
        return;
    if (routes(judging, internal, outside)) {
        simco1_report(judging, REQ_NAT_SET, RULING_ROUTED_IPV6,
                      "the box does not translate this IP version, though its type has a NAT");
        return;
    }
    simco1_require(judging, REQ_NAT_SET,
                   !simco1_any_address(outside) &&
                       !ip_equal(&outside->address, &internal->address) &&
                       (outside->port || !has_ports || !translates_ports),
                   "a NAT's external set is a wildcard, or the internal address itself");
    judge_realms(judging, internal, inside, outside);
    if (has_ports && outside->port)
        judge_parity(judging, internal->port, outside->port);
}

static bool takes_inbound(const struct known_rule *rule)
{
    return rule->action == RULE_RESERVE || rule->enable.direction == DIRECTION_IN ||
           rule->at[A0_INTERNAL].ip_protocol == IP_PROTOCOL_TCP;
}

/* Whether one inbound packet would have to go to two places. */
static bool collide(const struct known_rule *a, const struct known_rule *b)
{
    const struct tuple *x = a->at;
    const struct tuple *y = b->at;
    if (!takes_inbound(a) || !takes_inbound(b) || !tuple_has_one_address(&x[A0_INTERNAL]) ||
        !tuple_has_one_address(&y[A0_INTERNAL]) || !tuple_names_ports(&x[A2_OUTSIDE]) ||
        !tuple_names_ports(&y[A2_OUTSIDE]) || !tuple_overlaps(&x[A2_OUTSIDE], &y[A2_OUTSIDE]) ||
        (a->action == RULE_ENABLE && b->action == RULE_ENABLE &&
         !tuple_overlaps(&x[A3_EXTERNAL], &y[A3_EXTERNAL])))
        return false;
    return !ip_equal(&x[A0_INTERNAL].address, &y[A0_INTERNAL].address) ||
           x[A2_OUTSIDE].port - x[A0_INTERNAL].port != y[A2_OUTSIDE].port - y[A0_INTERNAL].port;
}

static void judge_collisions(const struct simco1_judging *judging,
                             const struct simco1_record *record)
{
    struct oracle_scope *scope = judging->connection->scope;
    struct list_node *node = scope->rules.last;
    for (size_t i = 0; node && i < MOST_COMPARED; node = node->previous, i++) {
        struct simco1_record *other = CONTAINER_OF(node, struct simco1_record, rule.of_scope);
        /* If another connection is just removing it, that reply withdraws the violation. */
        if (other == record || !other->group || other->rule.end != RULE_LIVES ||
            simco1_is_in_doubt(other))
            continue;
        oracle_exercised(scope, REQ_DISTINCT_SETS);
        if (collide(&record->rule, &other->rule)) {
            simco1_defer(scope, other,
                         simco1_finding(judging, REQ_DISTINCT_SETS, 0,
                                        "the external set overlaps that of another endpoint"));
            return;
        }
    }
}

/* Fills in the known_rule, which packet steps and variables use. */
static void describe_rule(struct simco1_record *record, size_t internal,
                          const struct capabilities *can)
{
    struct known_rule *rule = &record->rule;
    const struct simco1_message *asked = &record->asked;
    struct simco1_message granted = *asked;
    uint8_t common = asked->sets[0].address.version | asked->sets[1].address.version;
    bool one_version = !can->protocol_translation && common == IP_V6;
    uint8_t inner = one_version ? IP_V6 : can->internal_versions;
    uint8_t outer = one_version ? IP_V6 : can->external_versions;
    granted.sets[0] = record->inside;
    granted.sets[1] = record->outside;
    rule->action = asked->type == SIMCO1_BIND ? RULE_ENABLE : RULE_RESERVE;
    rule->enable.direction = internal ? DIRECTION_IN : DIRECTION_OUT;
    rule->has_inside = !simco1_any_address(&record->inside);
    rule->at[A0_INTERNAL] = simco1_tuple_of(asked, internal, inner);
    rule->at[A1_INSIDE] = simco1_tuple_of(&granted, 0, inner);
    rule->at[A2_OUTSIDE] = simco1_tuple_of(&granted, 1, outer);
    if (rule->action == RULE_ENABLE)
        rule->at[A3_EXTERNAL] = simco1_tuple_of(asked, !internal, outer);
}

static void note_zero_addresses(const struct simco1_judging *judging)
{
    for (size_t i = 0; i < 2; i++)
        if (judging->reply.sets[i].address.version && simco1_any_address(&judging->reply.sets[i]))
            simco1_report(judging, REQ_REPLY_FORMAT, RULING_ZERO_ADDRESS,
                          "the wildcard is written as an address of zeroes, and not as 0");
}

void simco1_judge_sets(const struct simco1_judging *judging, struct simco1_record *record,
                       bool fresh)
{
    const struct simco1_message *request = &judging->request->message;
    struct capabilities can = simco1_capabilities_of(&judging->connection->capabilities);
    size_t sides = simco1_internal_set(judging->connection->oracle, request);
    const struct simco1_set *internal = &request->sets[sides % NO_SIDES];
    bool two_sets = judging->reply.type == SIMCO1_BOUND;
    struct simco1_set inside = two_sets ? judging->reply.sets[0] : record->inside;
    struct simco1_set outside = judging->reply.sets[two_sets];
    note_zero_addresses(judging);
    if (can.nat && !simco1_any_address(&inside) && simco1_set_equal(&inside, internal)) {
        simco1_report(judging, REQ_NAT_SET, RULING_FIRST_SET,
                      "the first set repeats the request's internal one");
        inside = (struct simco1_set){0};
    }
    if (sides == NO_SIDES)
        simco1_report(judging, REQ_ADDRESS_CHECK, RULING_SIDES,
                      "by the profile's networks, the binding does not cross the box");
    else if (can.nat)
        judge_at_nat(judging, internal, &inside, &outside);
    else
        judge_at_firewall(judging, internal, &inside, outside);
    if (!fresh && sides != NO_SIDES)
        simco1_require(
            judging, REQ_STABLE_SET,
            simco1_set_equal(&outside, &record->outside) &&
                (record->asked.type == SIMCO1_RESV || simco1_set_equal(&inside, &record->inside)),
            "the BID has other address sets than before");
    record->asked = *request;
    record->inside = inside;
    record->outside = outside;
    describe_rule(record, sides % NO_SIDES, &can);
    if (can.nat && sides != NO_SIDES)
        judge_collisions(judging, record);
}
