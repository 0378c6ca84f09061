/* The function that a request asks for, and the grade of an excuse for it (rulings 47 and 147). */
#include "protocols/simco1/oracle/expect.h"

static bool was_granted_before(const struct simco1_judging *judging,
                               const struct simco1_record *member)
{
    const struct simco1_message *asked = &member->asked;
    const struct simco1_message *request = &judging->request->message;
    uint16_t code = judging->reply.type;
    if (asked->type != request->type || asked->ip_protocol != request->ip_protocol ||
        !ip_equal(&asked->sets[0].address, &request->sets[0].address) ||
        !ip_equal(&asked->sets[1].address, &request->sets[1].address))
        return false;
    if (code == SIMCO1_ILLEGAL_ADDRESS || code == SIMCO1_ILLEGAL_PROTOCOL)
        return true;
    /* The grant of a range covers its shorter ranges, but not an empty one. */
    if (code == SIMCO1_ILLEGAL_NOSP && !request->nosp && asked->nosp)
        return false;
    /* Ports that another binding still holds are a valid reason. */
    if (member != judging->binding && member->rule.end == RULE_LIVES)
        return false;
    return asked->sets[0].port == request->sets[0].port &&
           asked->sets[1].port == request->sets[1].port && request->nosp <= asked->nosp;
}

/* Whether the request ends at port 65535, and the member was granted two ports lower. */
static bool is_next_to_granted(const struct simco1_message *request,
                               const struct simco1_record *member)
{
    const struct simco1_message *asked = &member->asked;
    bool at_end = false;
    if (asked->type != request->type || asked->ip_protocol != request->ip_protocol ||
        asked->nosp != request->nosp || member->rule.end == RULE_LIVES)
        return false;
    for (size_t i = 0; i < COUNT_OF(request->sets); i++) {
        struct simco1_set lower = request->sets[i];
        bool is_last = (uint64_t)lower.port + request->nosp == 1U << 16;
        lower.port -= is_last ? 2 : 0;
        at_end |= is_last;
        if (!simco1_set_equal(&lower, &asked->sets[i]))
            return false;
    }
    return at_end;
}

/*
 * Local policy may fail any check (5.4.1), but not for a value that the box has just granted. Nor
 * is port 65535 invalid where 65533 is valid (ruling 163).
 */
static bool gives_false_reason(const struct simco1_judging *judging, const struct answers *answers)
{
    enum simco1_requirement requirement = answers->requirement;
    bool must_refuse = requirement == REQ_PORT_CHECK || requirement == REQ_NOSP_CHECK ||
                       (requirement == REQ_MODIFICATION && !answers_find(answers, SIMCO1_BOUND));
    /* A reservation must be extended or removed, and its parameters have passed once (5.4.3). */
    if ((requirement == REQ_REFRESH || requirement == REQ_REMOVE) &&
        judging->request->message.type == SIMCO1_RESV)
        return true;
    bool denies_port =
        (requirement == REQ_RESERVE || requirement == REQ_BIND) &&
        (judging->reply.type == SIMCO1_ILLEGAL_PORT || judging->reply.type == SIMCO1_ILLEGAL_NOSP);
    if ((!must_refuse && !denies_port) || !judging->group)
        return false;
    LIST_EACH (const struct simco1_record, member, judging->group->members, of_group)
        if (must_refuse ? was_granted_before(judging, member)
                        : is_next_to_granted(&judging->request->message, member))
            return true;
    return false;
}

static bool shares_endpoint(const struct simco1_judging *judging, const struct simco1_set *internal)
{
    const struct simco1_oracle *oracle = judging->connection->oracle;
    uint32_t nosp = judging->request->message.nosp;
    LIST_EACH (const struct simco1_record, record, judging->connection->scope->rules,
               rule.of_scope) {
        if (!record->group || record == judging->binding || record->rule.end != RULE_LIVES)
            continue;
        const struct simco1_set *other =
            &record->asked.sets[simco1_internal_set(oracle, &record->asked) == 1];
        if (ip_equal(&other->address, &internal->address) &&
            other->port < (uint64_t)internal->port + nosp &&
            internal->port < (uint64_t)other->port + record->asked.nosp)
            return true;
    }
    return false;
}

static parameter_set parameters_of_sets(const struct simco1_judging *judging)
{
    const struct simco1_message *request = &judging->request->message;
    bool nat = judging->connection->capabilities.box_type != SIMCO1_BOX_FW;
    size_t internal = simco1_internal_set(judging->connection->oracle, request) == 1;
    struct tuple a0 = simco1_tuple_of(request, internal, IP_V4);
    parameter_set parameters = parameters_of_tuple(&a0, true, nat);
    if (request->type == SIMCO1_RESV)
        return parameters | parameters_of_versions(a0.address.version, IP_ANY);
    struct tuple a3 = simco1_tuple_of(request, !internal, a0.address.version);
    return parameters | parameters_of_tuple(&a3, false, nat) |
           parameters_of_versions(a0.address.version, a3.address.version) |
           (internal ? 0 : PARAMETER_OUTBOUND);
}

static parameter_set parameters_of(const struct simco1_judging *judging)
{
    const struct simco1_message *request = &judging->request->message;
    const struct simco1_record *named =
        request->type == SIMCO1_GROUP ? judging->group : judging->binding;
    if (request->type < SIMCO1_GROUP || request->type > SIMCO1_BIND)
        return 0;
    parameter_set parameters =
        parameters_of_lifetime(request->timeout, judging->connection->capabilities.timeout);
    if (request->type != SIMCO1_GROUP)
        parameters |= parameters_of_sets(judging);
    if (named && named->group)
        parameters |=
            named->asked.type == SIMCO1_RESV ? PARAMETER_RESERVATION : PARAMETER_ENABLE_RULE;
    return parameters | (named && !request->timeout ? PARAMETER_DELETION : 0);
}

static bool allows_success(const struct answers *answers)
{
    for (size_t i = 0; i < answers->count; i++)
        if (answers->list[i].judgement == JUDGED_CORRECT &&
            answers->codec->class_of((uint16_t)answers->list[i].type) == MESSAGE_POSITIVE)
            return true;
    return false;
}

void simco1_describe_request(struct exchange *exchange, const struct simco1_judging *judging,
                             const struct answers *answers)
{
    const struct simco1_request *request = judging->request;
    bool decoded = request->decoding == SIMCO1_DECODED;
    /* A request for no time makes nothing, so its success shows nothing. */
    bool valid = decoded && allows_success(answers) && answers->requirement != REQ_ZERO_TIMEOUT &&
                 answers->requirement != REQ_ADDRESS_CHECK;
    exchange->requirement = simco1_requirement_id(answers->requirement);
    exchange->function =
        (struct function){request->message.type, valid, decoded ? parameters_of(judging) : 0};
}

/* The parameters that could be the true reason for a refusal. */
static parameter_set fitting_parameters(uint16_t code)
{
    switch (code) {
    case SIMCO1_ILLEGAL_PROTOCOL:
        return PARAMETERS_PORTLESS;
    case SIMCO1_ILLEGAL_ADDRESS:
        return PARAMETERS_WILDCARD & ~PARAMETER_PORT_WILDCARD;
    case SIMCO1_ILLEGAL_NOSP:
        return PARAMETERS_PORTLESS | PARAMETER_PORT_RANGE | PARAMETER_PORT_WILDCARD;
    default:
        return PARAMETERS_OPTIONAL | PARAMETERS_WILDCARD | PARAMETER_OVERLAP;
    }
}

/* The draft demands no IP version, protocol, NOSP or port, and 222 announces none (ruling 147). */
static bool names_unannounced(const struct simco1_judging *judging, parameter_set parameters)
{
    uint16_t code = judging->reply.type;
    if (code == SIMCO1_ILLEGAL_PROTOCOL)
        return judging->request->message.ip_protocol != IP_PROTOCOL_UDP;
    if (code == SIMCO1_ILLEGAL_NOSP)
        return parameters & PARAMETER_PORT_PAIR;
    if (code == SIMCO1_ILLEGAL_PORT)
        return parameters & PARAMETER_HIGH_PORT;
    if (code == SIMCO1_BINDING_REFUSED && parameters & (PARAMETER_TCP | PARAMETER_PORT_PAIR |
                                                        PARAMETER_HIGH_PORT | PARAMETERS_WILDCARD))
        return true;
    return (code == SIMCO1_ILLEGAL_ADDRESS || code == SIMCO1_BINDING_REFUSED) &&
           (parameters & PARAMETER_IPV6 || !simco1_has_usual_addresses(judging));
}

void simco1_grade_excuse(struct exchange *exchange, const struct simco1_judging *judging,
                         const struct answers *answers)
{
    const struct simco1_message *request = &judging->request->message;
    struct function *function = &exchange->function;
    uint16_t code = judging->reply.type;
    if (judging->connection->role == ROLE_MONITOR || judging->connection->role == ROLE_DENIED) {
        exchange->excuse.grade = GRADE_LIMIT;
        function->valid = false;
        return;
    }
    if (request->type == SIMCO1_GROUP) {
        exchange->excuse = (struct excuse){function->valid ? GRADE_UNSUPPORTED : GRADE_FALSE,
                                           EXCUSE_SHORTAGE, RESOURCE_GROUP};
        return;
    }
    size_t internal = simco1_internal_set(judging->connection->oracle, request) == 1;
    /* The search is slow, and a full box may refuse thousands of requests with 441. */
    if (code == SIMCO1_ILLEGAL_PORT && shares_endpoint(judging, &request->sets[internal]))
        function->parameters |= PARAMETER_OVERLAP;
    /* The checks come before 445, and before the reply to a request for no time (5.4.2, 5.4.3). */
    bool prescribed = !function->valid && answers->requirement != REQ_MODIFICATION &&
                      answers->requirement != REQ_ZERO_TIMEOUT;
    exchange->excuse.grade = excuse_grade(function, fitting_parameters(code), prescribed);
    if (names_unannounced(judging, function->parameters) ||
        (prescribed && simco1_names_optional_feature(judging, code)))
        exchange->excuse.grade = GRADE_LIMIT;
    if (gives_false_reason(judging, answers))
        exchange->excuse.grade = GRADE_FALSE;
    else if (code == SIMCO1_BINDING_REFUSED &&
             (!judging->binding || answers->requirement == REQ_COMPLETE))
        exchange->excuse.kind = EXCUSE_SHORTAGE;
    else if (code == SIMCO1_ILLEGAL_PROTOCOL || code == SIMCO1_ILLEGAL_NOSP)
        exchange->excuse.kind = EXCUSE_REQUEST;
}

void simco1_grade_session_end(struct exchange *exchange, const struct simco1_judging *notice)
{
    struct simco1_judging judging = *notice;
    struct answers answers;
    const struct simco1_connection *connection = notice->connection;
    exchange->reply_type = SIMCO1_SESSION_ENDED;
    exchange->excuse = (struct excuse){GRADE_PLAUSIBLE, EXCUSE_SESSION_END};
    judging.request = LIST_ITEM(connection->requests.first, struct simco1_request, node);
    if (connection->sent_overlong) /* ruling 106 */
        exchange->excuse.grade = GRADE_LIMIT;
    if (!judging.request || connection->sent_overlong)
        return;
    simco1_expect(&judging, &answers);
    simco1_describe_request(exchange, &judging, &answers);
    /* 520 is also the only way to say that there is no room for a session. */
    if (connection->phase != PHASE_OPEN)
        exchange->excuse.resource = RESOURCE_SESSION;
    /* A line that is to be discarded has no reply that the 520 could replace (ruling 164). */
    if (simco1_may_discard(connection, judging.request))
        exchange->excuse.grade = GRADE_LIMIT;
    else
        exchange->excuse.grade = connection->phase == PHASE_OPEN ? GRADE_FALSE : GRADE_UNSUPPORTED;
}
