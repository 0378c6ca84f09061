/* The function that a request asks for, and the grade of an excuse for it (rulings 47 to 50). */
#include "protocols/simco3/oracle/excuses.h"

#include "protocols/simco3/oracle/overlap.h"
#include "protocols/simco3/oracle/rule_table.h"

enum { MOST_RULES_SEARCHED = 64 };

static parameter_set parameters_of_reservation(const struct reserve_parameters *reserve)
{
    return parameters_of_protocol(reserve->ip_protocol) | parameters_of_range(reserve->range) |
           parameters_of_versions(reserve->inside_version, reserve->outside_version) |
           (reserve->parity == PARITY_ANY ? 0 : PARAMETER_PARITY);
}

static parameter_set parameters_of_flow(const struct simco3_message *request, bool nat)
{
    const struct tuple *internal = &request->tuples[A0_INTERNAL];
    const struct tuple *external = &request->tuples[A3_EXTERNAL];
    parameter_set parameters =
        parameters_of_tuple(internal, true, nat) | parameters_of_tuple(external, false, nat) |
        parameters_of_versions(internal->address.version, external->address.version);
    if (request->type == SIMCO3_PDR)
        return parameters;
    return parameters | parameters_of_direction(request->enable.direction) |
           (request->enable.parity == PARITY_SAME ? PARAMETER_PARITY : 0);
}

static parameter_set parameters_of(const struct transaction *transaction,
                                   const struct answers *answers)
{
    static const parameter_set actions[] = {[RULE_RESERVE] = PARAMETER_RESERVATION,
                                            [RULE_ENABLE] = PARAMETER_ENABLE_RULE,
                                            [RULE_DISABLE] = PARAMETER_DISABLE_RULE};
    const struct simco3_message *request = &transaction->request;
    const struct capabilities *can = &transaction->connection->capabilities;
    parameter_set parameters = simco3_has(request, SIMCO3_GID) ? PARAMETER_GROUP : 0;
    if (simco3_has(request, SIMCO3_LIFETIME))
        parameters |= parameters_of_lifetime(request->lifetime, can->max_lifetime);
    if (request->type == SIMCO3_PRR)
        return parameters | parameters_of_reservation(&request->reserve);
    if (simco3_asks_for_rule(request->type))
        return parameters | parameters_of_flow(request, can->nat && request->type != SIMCO3_PDR);
    if (transaction->rule)
        parameters |= actions[transaction->rule->known.action];
    if (request->type != SIMCO3_PLC)
        return parameters;
    if (!request->lifetime)
        return parameters | PARAMETER_DELETION;
    return parameters | (answers_find(answers, SIMCO3_NOT_EXTENSIBLE) ? PARAMETER_EXTENSION
                                                                      : PARAMETER_SHORTENING);
}

/* An identifier that the run has not seen is all but certain to be unused. */
static enum requirement requirement_of(const struct transaction *transaction,
                                       const struct answers *answers)
{
    const struct simco3_message *request = &transaction->request;
    if (answers->defect)
        return answers->requirement;
    if (simco3_has(request, SIMCO3_PID) && !transaction->rule)
        return REQ_RULE_EXISTS;
    if (simco3_has(request, SIMCO3_GID) &&
        !simco3_find_group(transaction->connection->oracle, request->gid))
        return REQ_GROUP_EXISTS;
    return answers->requirement;
}

void simco3_describe_request(struct exchange *exchange, const struct transaction *transaction,
                             const struct answers *answers)
{
    enum requirement requirement = requirement_of(transaction, answers);
    bool decoded = transaction->decoding == SIMCO3_DECODED;
    exchange->requirement = requirement_id(requirement);
    exchange->function = (struct function){
        .request = transaction->request.type,
        .valid = decoded && !answers->defect && requirement == answers->requirement,
        .parameters = decoded ? parameters_of(transaction, answers) : 0};
}

/* The parameters that could be the true reason for a refusal. */
static parameter_set fitting_parameters(uint16_t code)
{
    static const parameter_set of_policy =
        (PARAMETERS_OPTIONAL & ~PARAMETER_EXTENSION) | PARAMETERS_WILDCARD | PARAMETER_OVERLAP;
    switch (code) {
    case SIMCO3_CONFIGURATION_FAILED:
        return of_policy | PARAMETER_SHORT_LIFETIME;
    case SIMCO3_NOT_AUTHORIZED:
    case SIMCO3_NO_ADDRESS_SPACE:
        return of_policy;
    case SIMCO3_NO_RESOURCES:
    case SIMCO3_NO_ADDRESSES:
    case SIMCO3_NO_PORTS:
        return of_policy & ~(parameter_set)(PARAMETER_EXTERNAL_WILDCARD | PARAMETER_PORT_WILDCARD);
    case SIMCO3_WILDCARD_UNSUPPORTED:
        return PARAMETERS_WILDCARD | PARAMETERS_PORTLESS | PARAMETER_PORT_RANGE;
    case SIMCO3_ILLEGAL_ADDRESS:
        return PARAMETERS_WILDCARD & ~PARAMETER_PORT_WILDCARD;
    case SIMCO3_PROTOCOL_UNSUPPORTED:
        return PARAMETERS_PORTLESS;
    case SIMCO3_ILLEGAL_PORT:
        return of_policy &
               ~(parameter_set)(PARAMETER_INTERNAL_WILDCARD | PARAMETER_EXTERNAL_WILDCARD);
    case SIMCO3_ILLEGAL_RANGE:
        return PARAMETERS_PORTLESS | PARAMETER_PORT_RANGE | PARAMETER_PORT_WILDCARD;
    case SIMCO3_PARITY_MISMATCH:
        return PARAMETER_OVERLAP;
    case SIMCO3_CONFLICT: /* with a rule that was there before the run, or see shares_endpoint() */
        return PARAMETER_WIDE_WILDCARD | PARAMETER_OVERLAP;
    case SIMCO3_LIFETIME_DENIED:
    case SIMCO3_NOT_EXTENSIBLE:
        return PARAMETER_EXTENSION;
    case SIMCO3_PRD_REPLY:
        return PARAMETER_SHORT_LIFETIME;
    default:
        return 0;
    }
}

struct neighbours {
    bool shares_endpoint; /* a NAT may be unable to bind it a second time (RFC 5189 2.3.9) */
    bool meets_ended, meets_live, has_twin;
};

/* A full middlebox may refuse thousands of requests, and a search for each would be slow. */
static bool has_many_rules(const struct oracle_scope *scope)
{
    size_t count = 0;
    LIST_EACH (const struct known_rule, rule, scope->rules, of_scope)
        if (++count > MOST_RULES_SEARCHED)
            return true;
    return false;
}

static struct neighbours find_neighbours(const struct transaction *transaction)
{
    const struct oracle_connection *connection = transaction->connection;
    const struct tuple *at = transaction->request.tuples;
    struct neighbours found = {0};
    if (transaction->request.type == SIMCO3_PRR || has_many_rules(connection->scope))
        return found;
    found.has_twin = simco3_was_granted_before(transaction);
    LIST_EACH (const struct simco3_rule, rule, connection->scope->rules, known.of_scope) {
        if (rule->known.action == RULE_RESERVE)
            continue;
        bool meets = simco3_flows_meet(rule->known.at, at) == YES;
        if (simco3_rule_present(rule, transaction) == NO) {
            found.meets_ended |= meets;
            continue;
        }
        /* A PDR overrules an enable rule. 8.8.1 does not say how it meets another disable rule. */
        bool exclusive = transaction->request.type == SIMCO3_PDR
                             ? rule->known.action == RULE_DISABLE
                             : connection->capabilities.nat;
        found.meets_live |= meets;
        /* A NAT that keeps ports cannot give one to two hosts. */
        struct tuple on_same_host = rule->known.at[A0_INTERNAL];
        if (transaction->request.type != SIMCO3_PDR)
            on_same_host.address = at[A0_INTERNAL].address;
        found.shares_endpoint |=
            exclusive && simco3_tuples_meet(&on_same_host, &at[A0_INTERNAL]) != NO;
    }
    return found;
}

/*
 * Whether a lack of resources cannot be the reason while a control rule is granted. A pure firewall
 * allocates no address or port (8.2.2, 8.3.2), and a PEA has them already (8.4.3). Neither the
 * direction nor the lifetime makes a rule need more than the control does.
 */
static bool needs_nothing_more(const struct judging *judging)
{
    static const parameter_set costless =
        PARAMETER_OUTBOUND | PARAMETER_LONG_LIFETIME | PARAMETER_SHORT_LIFETIME;
    const struct function *function = &judging->exchange.function;
    const struct capabilities *can = &judging->connection->capabilities;
    if (judging->message.type != SIMCO3_NO_RESOURCES &&
        (!can->nat || (function->request == SIMCO3_PEA && can->port_translation)))
        return true;
    return function->request == SIMCO3_PER && function->parameters &&
           !(function->parameters & ~costless) && judging->connection->role == ROLE_OWNER;
}

/* A middlebox may have separate room for each kind of rule, protocol and IP version. */
static struct pool *pool_of(const struct judging *judging)
{
    const struct function *function = &judging->exchange.function;
    size_t index = function->request - SIMCO3_PRR;
    index = 2 * index + ((function->parameters & PARAMETER_TCP) != 0);
    index = 2 * index + ((function->parameters & PARAMETER_IPV6) != 0);
    index = 2 * index + ((function->parameters & PARAMETER_PORT_PAIR) != 0);
    return &judging->oracle->pools[index];
}

void simco3_remember_grant(struct judging *judging)
{
    struct function *function = &judging->exchange.function;
    const struct tuple *external = &judging->transaction->request.tuples[A3_EXTERNAL];
    if (simco3_asks_for_rule(function->request))
        *pool_of(judging) = (struct pool){.granted = true};
    /* A call needs the wildcard for its peer's port (RFC 5189 4.2), so only that one is evidence.
     */
    if (function->request == SIMCO3_PEA && tuple_names_ports(external))
        function->parameters &= ~(parameter_set)PARAMETER_PORT_WILDCARD;
}

/* Whether such a request was granted once, and has found no room for a long time (ruling 55). */
static bool has_lost_pool(const struct judging *judging)
{
    const struct oracle *oracle = judging->oracle;
    struct pool *pool = pool_of(judging);
    if (!pool->refused)
        pool->refused_since = oracle_now(oracle);
    pool->refused = true;
    if (!pool->granted || oracle->rules_requested ||
        oracle_now(oracle) - pool->refused_since < oracle->tolerances.release)
        return false;
    LIST_EACH (const struct known_rule, rule, judging->connection->scope->rules, of_scope)
        if (rule->end == RULE_LIVES)
            return false;
    return true;
}

/* A group may have room for only a few rules. */
static bool joins_several(const struct transaction *transaction)
{
    if (!simco3_has(&transaction->request, SIMCO3_GID))
        return false;
    const struct known_group *group =
        simco3_find_group(transaction->connection->oracle, transaction->request.gid);
    return group && group->members.first != group->members.last;
}

/* For a request that is refused for lack of resources. */
static void grade_lack(struct judging *judging)
{
    struct exchange *exchange = &judging->exchange;
    if (joins_several(judging->transaction)) {
        exchange->excuse.grade = GRADE_LIMIT;
    } else if (exchange->excuse.grade == GRADE_UNSUPPORTED && has_lost_pool(judging)) {
        exchange->excuse.grade = GRADE_FALSE;
        exchange->requirement = SIMCO3_RESOURCES_REQUIREMENT;
    }
}

static void grade_for_new_rule(struct judging *judging)
{
    struct exchange *exchange = &judging->exchange;
    const struct capabilities *can = &judging->connection->capabilities;
    uint16_t code = judging->message.type;
    bool lacks =
        code == SIMCO3_NO_RESOURCES || code == SIMCO3_NO_ADDRESSES || code == SIMCO3_NO_PORTS;
    struct neighbours neighbours = find_neighbours(judging->transaction);
    bool false_conflict =
        code == SIMCO3_CONFLICT && (neighbours.meets_ended || neighbours.meets_live);
    /* Authorization is checked first, so 0x0341 replaces no other refusal. */
    bool prescribed = false_conflict || (lacks && needs_nothing_more(judging)) ||
                      (!exchange->function.valid && code != SIMCO3_NOT_AUTHORIZED);
    exchange->function.parameters |=
        neighbours.shares_endpoint && !neighbours.has_twin ? PARAMETER_OVERLAP : 0;
    exchange->excuse.like_control =
        (neighbours.has_twin || exchange->function.request == SIMCO3_PEA) &&
        !(exchange->function.parameters & PARAMETER_PORT_PAIR);
    parameter_set fitting = fitting_parameters(code);
    /* Only the check of wildcards comes early enough to take the place of another (8.3.1). */
    if (!exchange->function.valid && code != SIMCO3_WILDCARD_UNSUPPORTED)
        fitting &= ~(parameter_set)(PARAMETERS_WILDCARD | PARAMETER_OVERLAP);
    exchange->excuse.grade = excuse_grade(&exchange->function, fitting, prescribed);
    if (lacks)
        grade_lack(judging);
    if (false_conflict)
        exchange->requirement = requirement_id(REQ_OVERLAP_ACCEPTED);
    /* A NAT that keeps the ports has no parity to choose. */
    if (code == SIMCO3_PARITY_MISMATCH && !can->port_translation)
        exchange->excuse.grade = GRADE_LIMIT;
    /* A quota may be given as policy, and a full table as a failure to configure (ruling 13). */
    if (lacks || code == SIMCO3_CONFIGURATION_FAILED ||
        (code == SIMCO3_NOT_AUTHORIZED && exchange->function.valid) ||
        code == SIMCO3_NO_ADDRESS_SPACE)
        exchange->excuse.kind = EXCUSE_SHORTAGE;
    else if (code != SIMCO3_NOT_AUTHORIZED)
        exchange->excuse.kind = EXCUSE_REQUEST;
    /* A profile does not say that the administrator may make reservations and enable rules. */
    if (code == SIMCO3_NOT_AUTHORIZED && judging->connection->role == ROLE_ADMIN &&
        exchange->function.request != SIMCO3_PDR)
        exchange->excuse.grade = GRADE_LIMIT;
}

static void grade_for_session(struct judging *judging)
{
    struct exchange *exchange = &judging->exchange;
    enum role role = judging->connection->role;
    uint16_t code = judging->message.type;
    /* A middlebox that cannot answer a challenge sends an empty token (7.2). */
    bool prescribed =
        !exchange->function.valid || (code == SIMCO3_AUTHENTICATION_FAILED &&
                                      simco3_has(&judging->transaction->request, SIMCO3_CHALLENGE));
    exchange->excuse = (struct excuse){
        prescribed ? GRADE_FALSE : GRADE_UNSUPPORTED,
        code == SIMCO3_NO_SESSION_RESOURCES ? EXCUSE_SHORTAGE : EXCUSE_POLICY, RESOURCE_SESSION};
    /* The control session is the owner's, so it says little about another agent. */
    if (role != ROLE_OWNER && exchange->excuse.kind == EXCUSE_POLICY)
        exchange->excuse.grade = GRADE_PLAUSIBLE;
}

/* PLC, PRS and PRL take no resource, and 8.5 to 8.7 prescribe their answers. */
static void grade_for_existing_rules(struct judging *judging)
{
    struct exchange *exchange = &judging->exchange;
    enum role role = judging->connection->role;
    uint16_t code = judging->message.type;
    bool prescribed = code == SIMCO3_NO_RESOURCES || code == SIMCO3_CONFIGURATION_FAILED ||
                      (!exchange->function.valid && code != SIMCO3_NOT_AUTHORIZED);
    /* Without a short list to compare, the agent may have many rules from before the run. */
    if (code == SIMCO3_REPLY_TOO_BIG) {
        prescribed = judging->oracle->had_short_list[role];
        exchange->requirement = requirement_id(REQ_LIST_TOO_BIG);
    }
    exchange->excuse.grade =
        excuse_grade(&exchange->function, fitting_parameters(code), prescribed);
    exchange->excuse.kind = code == SIMCO3_NO_RESOURCES ? EXCUSE_SHORTAGE : EXCUSE_POLICY;
    if (code == SIMCO3_REPLY_TOO_BIG && !prescribed && role == ROLE_ADMIN)
        exchange->excuse.grade = GRADE_LIMIT;
}

void simco3_grade_excuse(struct judging *judging, const struct answer *answer)
{
    struct exchange *exchange = &judging->exchange;
    const struct simco3_rule *rule = judging->transaction->rule;
    uint16_t request = judging->transaction->request.type;
    if (request <= SIMCO3_SA)
        grade_for_session(judging);
    else if (simco3_asks_for_rule(request))
        grade_for_new_rule(judging);
    else
        grade_for_existing_rules(judging);
    if (answer->requirement != NO_REQUIREMENT) {
        exchange->excuse = (struct excuse){GRADE_FALSE, EXCUSE_POLICY};
        exchange->requirement = requirement_id(answer->requirement);
    } else if (exchange->function.valid && rule &&
               (rule->known.doubtful || rule->known.end != RULE_LIVES)) {
        exchange->excuse.grade = MIN_OF(exchange->excuse.grade, GRADE_CHANCE);
    }
}

void simco3_grade_session_end(struct judging *judging, const struct transaction *oldest)
{
    struct exchange *exchange = &judging->exchange;
    struct span partial = framer_rest(&judging->connection->requests);
    struct allowed_replies allowed;
    exchange->reply_type = SIMCO3_AST;
    exchange->excuse = (struct excuse){GRADE_PLAUSIBLE, EXCUSE_SESSION_END};
    if (oldest) {
        simco3_expect(&allowed, oldest, 0);
        simco3_describe_request(exchange, oldest, &allowed.answers);
        exchange->excuse.grade = GRADE_FALSE;
    } else if (partial.size) {
        bool oversize = simco3_is_oversize(partial);
        exchange->requirement = requirement_id(oversize ? REQ_HEADER_CHECK : REQ_WHOLE_MESSAGE);
        exchange->excuse.grade = GRADE_FALSE;
    }
}
