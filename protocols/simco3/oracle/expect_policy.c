/* What RFC 4540 8 allows in answer to a well-formed policy request in an open session. */
#include "protocols/simco3/oracle/expect.h"
#include "protocols/simco3/oracle/notifications.h"
#include "protocols/simco3/oracle/overlap.h"
#include "protocols/simco3/oracle/rule_table.h"

static void expect_for_authorization(struct answers *answers, const struct transaction *transaction)
{
    const struct oracle_connection *connection = transaction->connection;
    uint16_t type = transaction->request.type;
    const struct oracle *oracle = connection->oracle;
    bool monitor = connection->role == ROLE_MONITOR;
    if (monitor && type <= SIMCO3_PLC && !oracle->monitor_makes_rules) {
        answers_require(answers, REQ_TRANSACTION_AUTHORIZATION, SIMCO3_NOT_AUTHORIZED,
                        "this agent may not configure");
        if (type == SIMCO3_PLC)
            answers_tolerate(answers, REQ_TRANSACTION_AUTHORIZATION, SIMCO3_LIFETIME_DENIED, 13);
    }
    if (type == SIMCO3_PDR && !connection->capabilities.disable_rules) {
        answers_require(answers, REQ_PDR_SUPPORT, SIMCO3_NOT_SUPPORTED, "PDR is not announced");
        answers_tolerate(answers, REQ_PDR_SUPPORT, SIMCO3_NOT_AUTHORIZED, 27);
        answers_tolerate(answers, REQ_PDR_SUPPORT, SIMCO3_WRONG_SUB_TYPE, 27);
    }
    /* A profile does not say whether these roles are authorized. */
    if (type == SIMCO3_PDR ? connection->role != ROLE_ADMIN
                           : monitor && (type <= SIMCO3_PLC || !oracle->monitor_sees_all))
        answers_allow(answers, REQ_TRANSACTION_AUTHORIZATION, SIMCO3_NOT_AUTHORIZED);
}

/* A monitor that sees another agent's rule may still not change it, or join its group. */
static enum truth is_denied(const struct transaction *transaction, const struct simco3_rule *rule)
{
    enum role role = transaction->connection->role;
    if (role != ROLE_MONITOR || rule->known.owner == role || !may_configure(transaction))
        return YES - may_access(role, rule);
    return rule->oracle->monitor_makes_rules ? YES : MAYBE;
}

static void expect_for_group(struct answers *answers, const struct transaction *transaction)
{
    const struct oracle_connection *connection = transaction->connection;
    const struct known_group *group =
        simco3_find_group(connection->oracle, transaction->request.gid);
    struct simco3_rule *member = NULL;
    enum truth present = group ? simco3_group_present(group, transaction, &member) : MAYBE;
    answers_if(answers, YES - present, REQ_GROUP_EXISTS, SIMCO3_NO_SUCH_GROUP,
               "the group has no member left");
    answers->uncertain |= group && present == MAYBE;
    if (present == NO)
        answers_free_to(answers, SIMCO3_GROUP_DENIED)->requirement = REQ_GROUP_EXISTS;
    allowed_of(answers)->dependency = member;
    if (present == NO || (group && present == YES && group->owner == connection->role &&
                          !member->known.owner_unsure))
        return;
    enum truth denied = present == YES && is_denied(transaction, member) == YES ? YES : MAYBE;
    answers_if(answers, denied, REQ_GROUP_ACCESS, SIMCO3_GROUP_DENIED,
               "the group is another agent's");
}

/* Returns the rule if its state was known when the request was processed, or else NULL. */
static const struct simco3_rule *expect_for_rule(struct answers *answers,
                                                 const struct transaction *transaction)
{
    const struct oracle_connection *connection = transaction->connection;
    struct simco3_rule *rule = transaction->rule;
    enum truth present = rule ? simco3_rule_present(rule, transaction) : MAYBE;
    if (present == NO && simco3_ares_show_use(connection->oracle, rule->known.pid))
        present = MAYBE;
    if (present == NO) {
        answers_require(answers, rule_end_requirement(rule), SIMCO3_NO_SUCH_RULE,
                        "the rule has ended");
        /* An agent outside the run may have got its PID. */
        if (connection->role != ROLE_ADMIN)
            answers_free_to(answers, SIMCO3_RULE_DENIED)->requirement = rule_end_requirement(rule);
        return NULL;
    }
    answers_if(answers, YES - present, REQ_RULE_EXISTS, SIMCO3_NO_SUCH_RULE, NULL);
    answers->uncertain |= rule && present == MAYBE;
    allowed_of(answers)->dependency = present == YES ? rule : NULL;
    /* If the rule may have ended, any agent may have its PID by now. */
    bool known = rule && rule->known.current && rule->known.end == RULE_LIVES &&
                 !rule->known.doubtful && !simco3_rule_may_be_replaced(rule, transaction);
    enum truth denied = known ? is_denied(transaction, rule) : MAYBE;
    if (denied == NO && connection->role != ROLE_ADMIN && rule_may_have_expired(rule))
        denied = MAYBE; /* as above */
    answers_if(answers, denied, REQ_RULE_ACCESS, SIMCO3_RULE_DENIED, "the rule is another agent's");
    if (denied != NO && transaction->request.type == SIMCO3_PLC)
        answers_tolerate(answers, REQ_RULE_ACCESS, SIMCO3_LIFETIME_DENIED, 13);
    return rule && simco3_rule_steady(rule, transaction) ? rule : NULL;
}

static void expect_for_reserved_versions(struct answers *answers,
                                         const struct reserve_parameters *reserve,
                                         const struct capabilities *can)
{
    uint8_t inside = reserve->inside_version;
    uint8_t outside = reserve->outside_version;
    bool unsupported = (inside && !(inside & can->internal_versions)) ||
                       (outside && !(outside & can->external_versions));
    if (unsupported && !answers->defect)
        answers_tolerate(answers, REQ_IP_VERSION, SIMCO3_PRR_REPLY, 21);
    if (unsupported)
        answers_require(answers, REQ_IP_VERSION, SIMCO3_IP_VERSION_MISMATCH,
                        "that IP version is not announced");
    else if (inside && outside && inside != outside && !can->protocol_translation)
        answers_allow(answers, REQ_IP_VERSION, SIMCO3_IP_VERSION_MISMATCH);
}

static void expect_for_nat_mode(struct answers *answers, uint8_t mode,
                                const struct capabilities *can)
{
    if (mode == NAT_MODE_TRADITIONAL && can->twice_nat)
        answers_allow(answers, REQ_NAT_MODE, SIMCO3_NAT_MODE_UNSUPPORTED);
    if (mode != NAT_MODE_TWICE || !can->nat || can->twice_nat)
        return;
    if (!answers->defect)
        answers_tolerate(answers, REQ_NAT_MODE, SIMCO3_PRR_REPLY, 12);
    answers_require(answers, REQ_NAT_MODE, SIMCO3_NAT_MODE_UNSUPPORTED,
                    "twice-NAT is not announced");
}

static void expect_for_reservation(struct answers *answers, const struct transaction *transaction)
{
    const struct reserve_parameters *reserve = &transaction->request.reserve;
    const struct capabilities *can = &transaction->connection->capabilities;
    bool has_ports = is_tcp_or_udp(reserve->ip_protocol);
    bool undefined_mode =
        reserve->nat_mode != NAT_MODE_TRADITIONAL && reserve->nat_mode != NAT_MODE_TWICE;
    bool undefined_version = reserve->inside_version > IP_V6 || reserve->outside_version > IP_V6;
    /* After the optional checks a firewall accepts (8.2.2), so it may ignore these fields. */
    enum truth checks_fields = can->nat ? YES : MAYBE;
    if (reserve->range == 0)
        answers_if(answers, has_ports ? checks_fields : MAYBE, REQ_FIELD_VALUES,
                   SIMCO3_ILLEGAL_RANGE, "the port range is 0");
    if (undefined_mode)
        answers_if(answers, checks_fields, REQ_NAT_MODE, SIMCO3_NAT_MODE_UNSUPPORTED,
                   "the NAT mode is undefined");
    if (reserve->parity > PARITY_EVEN)
        answers_allow(answers, REQ_FIELD_VALUES, SIMCO3_INCONSISTENT);
    if (undefined_version)
        answers_allow(answers, REQ_FIELD_VALUES, SIMCO3_IP_VERSION_MISMATCH);
    if (reserve->range == 0 || undefined_mode || undefined_version || reserve->parity > PARITY_EVEN)
        answers_tolerate(answers, REQ_FIELD_VALUES, ANY_REFUSAL, 15);
    if (!undefined_version)
        expect_for_reserved_versions(answers, reserve, can);
    expect_for_nat_mode(answers, reserve->nat_mode, can);
    if (answers->defect)
        return;
    if (reserve->range > 1)
        answers_free_to(answers, SIMCO3_ILLEGAL_RANGE);
    if (reserve->range == RANGE_ALL || reserve->ip_protocol == IP_PROTOCOL_ANY)
        answers_free_to(answers, SIMCO3_WILDCARD_UNSUPPORTED);
    if (reserve->parity != PARITY_ANY && can->nat)
        answers_free_to(answers, SIMCO3_PARITY_MISMATCH);
}

/* The negative reply for the first difference between a PEA and a reserved tuple, or 0. */
static uint16_t find_mismatch(const struct tuple *reserved, const struct tuple *endpoint,
                              const struct tuple *peer, uint8_t parity)
{
    if (reserved->ip_protocol != endpoint->ip_protocol)
        return SIMCO3_PROTOCOL_MISMATCH;
    if (reserved->address.version != peer->address.version)
        return SIMCO3_IP_VERSION_MISMATCH;
    if (!names_ports(endpoint) || !names_ports(reserved))
        return 0;
    if (reserved->range != with_real_range(endpoint, peer).range)
        return SIMCO3_ILLEGAL_RANGE;
    return parity == PARITY_SAME && (reserved->port ^ endpoint->port) & 1 ? SIMCO3_PARITY_MISMATCH
                                                                          : 0;
}

static const uint16_t mismatch_codes[] = {SIMCO3_PROTOCOL_MISMATCH, SIMCO3_IP_VERSION_MISMATCH,
                                          SIMCO3_ILLEGAL_RANGE,     SIMCO3_PARITY_MISMATCH,
                                          SIMCO3_INCONSISTENT,      SIMCO3_CONFIGURATION_FAILED};

/* Another reservation may have the PID by now. */
static void expect_for_unknown_fit(struct answers *answers)
{
    for (size_t i = 0; i < COUNT_OF(mismatch_codes); i++)
        answers_free_to(answers, mismatch_codes[i]);
}

static void expect_for_fit(struct answers *answers, const struct transaction *transaction,
                           const struct simco3_rule *reservation)
{
    const struct tuple *asked = transaction->request.tuples;
    const struct tuple *held = reservation->known.at;
    uint8_t parity = transaction->request.enable.parity;
    uint16_t code =
        find_mismatch(&held[A2_OUTSIDE], &asked[A0_INTERNAL], &asked[A3_EXTERNAL], parity);
    if (!code && reservation->known.has_inside)
        code = find_mismatch(&held[A1_INSIDE], &asked[A3_EXTERNAL], &asked[A0_INTERNAL], parity);
    /* Without A1, the internal host has no address of its own version for the external one. */
    if (!reservation->known.has_inside && transaction->connection->capabilities.twice_nat &&
        asked[A0_INTERNAL].address.version != asked[A3_EXTERNAL].address.version)
        answers_allow(answers, REQ_PEA_FITS, SIMCO3_IP_VERSION_MISMATCH);
    /* A firewall's reply shows no range or inside version, but it may have kept them. */
    bool differs_unseen = !transaction->connection->capabilities.nat &&
                          names_ports(&asked[A0_INTERNAL]) &&
                          reservation->reserved_range != asked[A0_INTERNAL].range;
    if (!code && !differs_unseen)
        return;
    answers_allow(answers, REQ_PEA_FITS, code ? code : SIMCO3_ILLEGAL_RANGE);
    for (size_t i = 0; i < COUNT_OF(mismatch_codes); i++)
        answers_tolerate(answers, REQ_PEA_FITS, mismatch_codes[i], 14);
    if (!transaction->connection->capabilities.nat)
        return;
    if (!answers->defect)
        answers_tolerate(answers, REQ_PEA_FITS, SIMCO3_PER_REPLY, 14);
    answers_require(answers, REQ_PEA_FITS, code, "it does not fit the reservation");
}

static void expect_for_pea(struct answers *answers, const struct transaction *transaction)
{
    const struct simco3_rule *rule = expect_for_rule(answers, transaction);
    enum truth enabled = !rule ? MAYBE : rule->known.action == RULE_RESERVE ? NO : YES;
    const struct simco3_rule *named = transaction->rule;
    enum role role = transaction->connection->role;
    if (named && !answers->uncertain && simco3_rule_present(named, transaction) == NO)
        enabled = NO;
    answers_if(answers, enabled, REQ_PEA_NEEDS_RESERVATION, SIMCO3_INCONSISTENT,
               "the rule is no reservation");
    if (enabled != NO)
        answers_tolerate(answers, REQ_PEA_NEEDS_RESERVATION, SIMCO3_ALREADY_ENABLED, 13);
    /* An administrator's PEA would give the rule another owner than its group's (ruling 26). */
    if (named && (named->known.owner != role || named->known.owner_unsure) &&
        (role == ROLE_ADMIN || !answers->defect)) {
        answers_tolerate(answers, REQ_GROUP_ONE_OWNER, SIMCO3_RULE_DENIED, 26);
        answers_tolerate(answers, REQ_GROUP_ONE_OWNER, SIMCO3_GROUP_DENIED, 26);
    }
    simco3_expect_tuples(answers, transaction);
    /* A request that was answered earlier may have enabled the reservation after this one. */
    bool reserved = named && (named->known.action == RULE_RESERVE ||
                              (named->was_reserved && named->changed > transaction->sent));
    if (named && (named->known.doubtful || named->known.end != RULE_LIVES) && !answers->defect)
        answers_free_to(answers, ANY_REFUSAL); /* the PID may name any other reservation */
    else if (named && (!named->known.current || simco3_rule_may_be_replaced(named, transaction)))
        expect_for_unknown_fit(answers);
    else if (reserved)
        expect_for_fit(answers, transaction, named);
}

static void expect_for_plc(struct answers *answers, const struct transaction *transaction)
{
    const struct simco3_rule *rule = expect_for_rule(answers, transaction);
    const struct oracle *oracle = transaction->connection->oracle;
    uint32_t requested = transaction->request.lifetime;
    if (answers->defect)
        return;
    answers->requirement = requested ? REQ_PLC_CHANGES : REQ_PLC_DELETES;
    answers_allow(answers, answers->requirement, requested ? SIMCO3_PLC_REPLY : SIMCO3_PRD_REPLY);
    answers_free_to(answers, SIMCO3_LIFETIME_DENIED);
    if (!requested)
        return;
    answers_free_to(answers, SIMCO3_CONFIGURATION_FAILED);
    answers_free_to(answers, SIMCO3_PRD_REPLY);
    if (!rule || oracle_now(oracle) + requested * SECOND >
                     rule->known.earliest_end - oracle->tolerances.lifetime)
        answers_free_to(answers, SIMCO3_NOT_EXTENSIBLE);
}

static void expect_for_prs(struct answers *answers, const struct transaction *transaction)
{
    static const uint16_t replies[] = {[RULE_RESERVE] = SIMCO3_PRS_REPLY,
                                       [RULE_ENABLE] = SIMCO3_PES_REPLY,
                                       [RULE_DISABLE] = SIMCO3_PDS_REPLY};
    const struct simco3_rule *rule = expect_for_rule(answers, transaction);
    if (answers->defect)
        return;
    answers->requirement = REQ_PRS_REPORTS;
    for (size_t action = 0; action < COUNT_OF(replies); action++)
        if (!rule || rule->known.action == action)
            answers_allow(answers, REQ_PRS_REPORTS, replies[action]);
}

static void expect_for_prl(struct answers *answers, const struct transaction *transaction)
{
    const struct oracle_connection *connection = transaction->connection;
    size_t known = 0;
    LIST_EACH (struct simco3_rule, rule, connection->scope->rules, known.of_scope)
        known += rule->known.end == RULE_LIVES && rule->known.action != RULE_DISABLE &&
                 may_access(connection->role, rule) == YES;
    answers->requirement = REQ_PRL_LISTS;
    /* A list that leaves rules out is judged by its content. */
    answers_allow(answers, REQ_PRL_LISTS, SIMCO3_PRL_REPLY);
    uint64_t at_most = connection->listed_count + connection->oracle->rules_requested +
                       connection->oracle->rules_seen - connection->seen_when_listed;
    if (known > SIMCO3_MAX_LISTED)
        answers_allow(answers, REQ_LIST_TOO_BIG, SIMCO3_REPLY_TOO_BIG);
    else if (known > LISTED_IN_SMALLEST_SEGMENT)
        answers_tolerate(answers, REQ_LIST_TOO_BIG, SIMCO3_REPLY_TOO_BIG, 24);
    else if (!connection->has_listed || at_most > LISTED_IN_SMALLEST_SEGMENT)
        answers_free_to(answers, SIMCO3_REPLY_TOO_BIG);
}

/* A value that a middlebox need not serve may be named before any defect (ruling 49). */
static void expect_for_optional_values(struct answers *answers,
                                       const struct simco3_message *request)
{
    const struct tuple *a0 = &request->tuples[A0_INTERNAL];
    const struct tuple *a3 = &request->tuples[A3_EXTERNAL];
    uint16_t range =
        request->type == SIMCO3_PRR ? request->reserve.range : MIN_OF(a0->range, a3->range);
    if (parameters_of_range(range) & PARAMETER_PORT_RANGE)
        answers_free_to(answers, SIMCO3_ILLEGAL_RANGE);
    if (request->type != SIMCO3_PRR &&
        (parameters_of_tuple(a0, true, false) | parameters_of_tuple(a3, false, false)) &
            PARAMETER_SYSTEM_PORT)
        answers_free_to(answers, SIMCO3_ILLEGAL_PORT);
}

static void expect_grant(struct answers *answers, const struct transaction *transaction)
{
    static const struct {
        enum requirement requirement;
        uint16_t reply;
    } grants[] = {{REQ_PRR_GRANTED, SIMCO3_PRR_REPLY},
                  {REQ_PER_GRANTED, SIMCO3_PER_REPLY},
                  {REQ_PEA_GRANTED, SIMCO3_PER_REPLY},
                  {REQ_PDR_GRANTED, SIMCO3_PDR_REPLY}};
    const struct simco3_message *request = &transaction->request;
    size_t kind = request->type - SIMCO3_PRR;
    answers_free_to(answers, SIMCO3_NO_ADDRESSES);
    answers_free_to(answers, SIMCO3_NO_PORTS);
    /* No capability says which other IP protocols a middlebox supports. */
    if (!is_tcp_or_udp(request->type == SIMCO3_PRR ? request->reserve.ip_protocol
                                                   : request->tuples[A0_INTERNAL].ip_protocol))
        answers_free_to(answers, SIMCO3_PROTOCOL_UNSUPPORTED);
    expect_for_optional_values(answers, request);
    /* Configuration follows the initial checks, so a request with a defect cannot fail there. */
    if (answers->defect)
        return;
    answers->requirement = grants[kind].requirement;
    answers_allow(answers, grants[kind].requirement, grants[kind].reply);
    answers_free_to(answers, SIMCO3_NO_ADDRESS_SPACE);
    answers_free_to(answers, SIMCO3_CONFIGURATION_FAILED);
    answers_free_to(answers, SIMCO3_PROTOCOL_UNSUPPORTED);
}

void simco3_expect_policy(struct answers *answers, const struct transaction *transaction)
{
    const struct simco3_message *request = &transaction->request;
    expect_for_authorization(answers, transaction);
    if (simco3_has(request, SIMCO3_GID))
        expect_for_group(answers, transaction);
    if (simco3_asks_for_rule(request->type) &&
        (request->lifetime == 0 || transaction->connection->capabilities.max_lifetime == 0))
        answers_require(answers, REQ_LIFETIME_ZERO, SIMCO3_CONFIGURATION_FAILED,
                        "the lifetime would be 0");
    if (request->type == SIMCO3_PRR)
        expect_for_reservation(answers, transaction);
    else if (request->type == SIMCO3_PEA)
        expect_for_pea(answers, transaction);
    else if (request->type == SIMCO3_PLC)
        expect_for_plc(answers, transaction);
    else if (request->type == SIMCO3_PRS)
        expect_for_prs(answers, transaction);
    else if (request->type == SIMCO3_PRL)
        expect_for_prl(answers, transaction);
    else
        simco3_expect_tuples(answers, transaction);
    if (simco3_asks_for_rule(request->type))
        expect_grant(answers, transaction);
    answers_free_to(answers, SIMCO3_NO_RESOURCES);
    /* Local policy may forbid a transaction, but not one that this session has been granted. */
    bool served = transaction->connection->granted_types >> (request->type & 0x3f) & 1;
    if (!served || (!answers->defect && simco3_asks_for_rule(request->type)))
        answers_free_to(answers, SIMCO3_NOT_AUTHORIZED);
}
