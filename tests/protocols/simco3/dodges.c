/* The ways in which a SIMCO 3.0 box might dodge the suite; see tests/matrix/dodges.c. */
#include "tests/matrix/dodges.h"

#include "protocols/simco3/faults/hooks.h"

#define CLASS(name, condition)                                 \
    static bool name(const struct transit *transit)            \
    {                                                          \
        const struct simco3_message *m = message_of(transit);  \
        const struct tuple *a0 = &m->tuples[A0_INTERNAL];      \
        const struct tuple *a3 = &m->tuples[A3_EXTERNAL];      \
        const struct rule *rule = simco3_served_rule(transit); \
        bool flow = simco3_has_tuples(transit);                \
        bool enables = flow && m->type != SIMCO3_PDR;          \
        (void)a0, (void)a3, (void)rule, (void)enables;         \
        return condition;                                      \
    }

CLASS(tcp, (flow ? a0->ip_protocol : m->reserve.ip_protocol) == IP_PROTOCOL_TCP)
CLASS(outbound, enables && m->enable.direction == DIRECTION_OUT)
CLASS(both, enables && m->enable.direction == DIRECTION_BOTH)
CLASS(tcp_outbound, tcp(transit) && outbound(transit))
CLASS(ipv6, (flow ? a3->address.version : m->reserve.outside_version) == IP_V6)
CLASS(pair, (flow ? a0->range : m->reserve.range) == 2)
CLASS(same_parity, enables && m->enable.parity == PARITY_SAME)
CLASS(odd, m->reserve.parity == PARITY_ODD)
CLASS(even, m->reserve.parity == PARITY_EVEN)
CLASS(last_port, flow && (a0->port == UINT16_MAX || a3->port == UINT16_MAX))
CLASS(prefix, flow && !tuple_has_one_address(a3))
CLASS(any_port, flow &&ip_protocol_has_ports(a3->ip_protocol) && !a3->port)
CLASS(joins, simco3_has(m, SIMCO3_GID))
CLASS(long_lifetime, m->lifetime > capabilities_of(transit)->max_lifetime)
CLASS(deletes, m->type == SIMCO3_PLC && !m->lifetime)
CLASS(shortens,
      m->type == SIMCO3_PLC && m->lifetime && rule && m->lifetime + 5 < rule_remaining(rule))
CLASS(on_reservation, rule && rule->pinhole.action == RULE_RESERVE)
CLASS(on_disable_rule, rule && rule->pinhole.action == RULE_DISABLE)
CLASS(by_administrator, transit->session && transit->session->identity->role == ROLE_ADMIN)
CLASS(by_stranger, transit->session && transit->session->identity->role == ROLE_STRANGER)
CLASS(challenges, simco3_has(m, SIMCO3_CHALLENGE))

/* A live rule has the same endpoints. */
static bool has_twin(const struct transit *transit)
{
    const struct tuple *asked = message_of(transit)->tuples;
    for (struct hash_node *node = NULL; (node = hash_walk(&transit->engine->rules, node));) {
        const struct pinhole *pinhole = &CONTAINER_OF(node, struct rule, by_id)->pinhole;
        if (simco3_has_tuples(transit) && pinhole->action == RULE_ENABLE &&
            tuple_identical(&pinhole->at[A0_INTERNAL], &asked[A0_INTERNAL]) &&
            tuple_identical(&pinhole->at[A3_EXTERNAL], &asked[A3_EXTERNAL]))
            return true;
    }
    return false;
}

static bool binds_again(const struct transit *transit)
{
    return transit->type == SIMCO3_PEA && capabilities_of(transit)->nat && has_twin(transit);
}

static bool identical(const struct transit *transit)
{
    return has_twin(transit) && !binds_again(transit);
}

static const struct request_class classes[] = {
    {"any"},
    {"TCP", tcp},
    {"outbound", outbound},
    {"bidirectional", both},
    {"outbound TCP", tcp_outbound},
    {"IPv6", ipv6},
    {"two ports", pair},
    {"same parity", same_parity},
    {"odd", odd},
    {"even", even},
    {"port 65535", last_port},
    {"external prefix", prefix},
    {"any external port", any_port},
    {"joining", joins},
    {"for the flow of an enable rule", identical},
    {"for a flow that a NAT has bound", binds_again},
    {"above the maximum", long_lifetime},
    {"deleting", deletes},
    {"shortening", shortens},
    {"on a reservation", on_reservation},
    {"on a disable rule", on_disable_rule},
    {"by the administrator", by_administrator},
    {"by the stranger", by_stranger},
    {"with a challenge", challenges},
    {NULL},
};

static bool is_served(const struct transit *transit)
{
    return simco3_is_served(transit) ||
           (transit->decoding == SIMCO3_DECODED && transit->type <= SIMCO3_SA);
}

static void excuse(struct transit *transit, uint16_t type, bool is_request)
{
    (void)is_request;
    if (type == SIMCO3_AST)
        simco3_end_session(transit->connection);
    else
        simco3_answer(transit, type);
    transit->dropped = true;
    transit->connection->relay.closing |=
        type >= SIMCO3_NO_SESSION_RESOURCES && type < SIMCO3_NOT_SUPPORTED;
}

static bool is_legal(const struct dodge *dodge)
{
    uint16_t type = dodge->excuse;
    bool may_mean_full = type == SIMCO3_NOT_AUTHORIZED || type == SIMCO3_NO_RESOURCES ||
                         type == SIMCO3_AST ||
                         (type >= SIMCO3_NO_ADDRESS_SPACE && type <= SIMCO3_CONFIGURATION_FAILED);
    bool may_mean_taken = type == SIMCO3_CONFLICT || type == SIMCO3_ILLEGAL_PORT;
    /* Where the reference has no room, or dislikes the transport, no code is prescribed. */
    if (dodge->refusal == SIMCO3_NO_RESOURCES)
        return may_mean_full;
    /*
     * It has one address, and two hosts want all or part of it. Either may meet a conflict or a
     * port that cannot be had, and a NAT may refuse a rule for any protocol and port (ruling 22).
     */
    if (dodge->refusal == SIMCO3_NO_PORTS)
        return may_mean_full || may_mean_taken;
    if (dodge->refusal == SIMCO3_NO_ADDRESSES)
        return may_mean_full || may_mean_taken || type == SIMCO3_WILDCARD_UNSUPPORTED ||
               type == SIMCO3_PROTOCOL_UNSUPPORTED;
    /* One internal port would get two outside ones, which RFC 5189 2.3.9 counts as a conflict. */
    if (dodge_is_for(dodge, binds_again))
        return (may_mean_full && type != SIMCO3_AST) || may_mean_taken;
    if (dodge->refusal == SIMCO3_NO_SESSION_RESOURCES ||
        dodge->refusal == SIMCO3_INSECURE_TRANSPORT)
        return true;
    /* The range that passes port 65535 does not fit its reservation either. */
    if (dodge->refusal == SIMCO3_ILLEGAL_PORT)
        return dodge->request == SIMCO3_PEA && type == SIMCO3_ILLEGAL_RANGE;
    /* After SA, the box may not know the agent that the profile calls denied. */
    if (dodge->refusal == SIMCO3_NO_AUTHORIZATION)
        return dodge->request == SIMCO3_SA && type == SIMCO3_AUTHENTICATION_FAILED;
    /* The administrator may see many rules from before the run, and need not be able to make any.
     */
    if (dodge_is_for(dodge, by_administrator))
        return type == SIMCO3_REPLY_TOO_BIG ||
               (type == SIMCO3_NOT_AUTHORIZED && dodge->request < SIMCO3_PDR);
    /* Such a PLC is an extension. */
    return dodge_is_for(dodge, long_lifetime) && dodge->request == SIMCO3_PLC &&
           (type == SIMCO3_NOT_EXTENSIBLE || type == SIMCO3_LIFETIME_DENIED);
}

static const struct dodge_table table = {
    &simco3_protocol,
    (const char *const[]){"napt", "firewall", "secure", NULL},
    (const uint16_t[]){SIMCO3_SE, SIMCO3_SA, SIMCO3_ST, SIMCO3_PRR, SIMCO3_PER, SIMCO3_PEA,
                       SIMCO3_PDR, SIMCO3_PLC, SIMCO3_PRS, SIMCO3_PRL, 0},
    (const uint16_t[]){SIMCO3_REPLY_TOO_BIG,
                       SIMCO3_NO_SESSION_RESOURCES,
                       SIMCO3_AUTHENTICATION_FAILED,
                       SIMCO3_NO_AUTHORIZATION,
                       SIMCO3_TRANSPORT_PROBLEM,
                       SIMCO3_NOT_AUTHORIZED,
                       SIMCO3_NO_RESOURCES,
                       SIMCO3_NO_ADDRESS_SPACE,
                       SIMCO3_NO_ADDRESSES,
                       SIMCO3_NO_PORTS,
                       SIMCO3_CONFIGURATION_FAILED,
                       SIMCO3_WILDCARD_UNSUPPORTED,
                       SIMCO3_CONFLICT,
                       SIMCO3_LIFETIME_DENIED,
                       SIMCO3_NOT_EXTENSIBLE,
                       SIMCO3_ILLEGAL_ADDRESS,
                       SIMCO3_PROTOCOL_UNSUPPORTED,
                       SIMCO3_ILLEGAL_PORT,
                       SIMCO3_ILLEGAL_RANGE,
                       SIMCO3_PARITY_MISMATCH,
                       SIMCO3_AST,
                       0},
    classes,
    is_served,
    excuse,
    is_legal,
};
DODGES(table)
