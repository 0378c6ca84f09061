/* The answers to resv and bind (5.4). */
#include "protocols/simco1/oracle/expect.h"

bool simco1_is_on_side(const struct simco1_oracle *oracle, const struct simco1_set *set,
                       enum side side)
{
    return !simco1_any_address(set) && !set->impossible &&
           ip_prefix_contains(profile_network(oracle->profile, side, set->address.version),
                              &set->address);
}

size_t simco1_internal_set(const struct simco1_oracle *oracle, const struct simco1_message *request)
{
    const struct simco1_set *sets = request->sets;
    if (request->type == SIMCO1_RESV)
        return 0;
    bool first = simco1_is_on_side(oracle, &sets[0], SIDE_INSIDE) ||
                 simco1_is_on_side(oracle, &sets[1], SIDE_OUTSIDE);
    bool second = simco1_is_on_side(oracle, &sets[1], SIDE_INSIDE) ||
                  simco1_is_on_side(oracle, &sets[0], SIDE_OUTSIDE);
    return first == second ? NO_SIDES : second;
}

bool simco1_is_unchanged(const struct simco1_record *record, const struct simco1_message *request)
{
    const struct simco1_message *asked = &record->asked;
    if (asked->ip_protocol != request->ip_protocol || asked->nosp != request->nosp)
        return false;
    if (asked->type == SIMCO1_BIND)
        return simco1_set_equal(&asked->sets[0], &request->sets[0]) &&
               simco1_set_equal(&asked->sets[1], &request->sets[1]);
    size_t internal = simco1_internal_set(record->rule.scope->oracle, request);
    return internal != NO_SIDES && simco1_set_equal(&asked->sets[0], &request->sets[internal]);
}

/* The checks of 5.4.1, in their order. */
enum check { CHECK_ADDRESS, CHECK_PROTOCOL, CHECK_PORT, CHECK_NOSP, CHECK_FURTHER, CHECK_COUNT };

static const uint16_t check_codes[] = {SIMCO1_ILLEGAL_ADDRESS, SIMCO1_ILLEGAL_PROTOCOL,
                                       SIMCO1_ILLEGAL_PORT, SIMCO1_ILLEGAL_NOSP,
                                       SIMCO1_BINDING_REFUSED};

struct defects {
    struct answers *answers;
    enum check first; /* that must fail; CHECK_COUNT if none */
};

static void add_defect(struct defects *defects, bool present, enum check check,
                       enum simco1_requirement requirement)
{
    if (!present)
        return;
    defects->answers->requirement = requirement;
    allow(defects->answers, check_codes[check]);
    defects->first = MIN_OF(defects->first, check);
}

static void find_defects(const struct simco1_judging *judging, const struct simco1_set *set,
                         struct defects *defects)
{
    const struct simco1_message *request = &judging->request->message;
    const struct simco1_message *can = &judging->connection->capabilities;
    bool has_ports = ip_protocol_has_ports(request->ip_protocol);
    bool any_address = !set->address.version && !can->address_wildcard;
    bool any_port = has_ports && !set->port && !can->port_wildcard;
    bool has_range = has_ports && set->port; /* NOSP has no meaning for a wildcard */
    bool overflows =
        has_range && set->port <= UINT16_MAX && (uint64_t)set->port + request->nosp > 1U << 16;
    bool maps_external = request->type == SIMCO1_RESV && can->box_type != SIMCO1_BOX_FW &&
                         simco1_is_on_side(judging->connection->oracle, set, SIDE_OUTSIDE);
    add_defect(defects, overflows || (has_range && !request->nosp), CHECK_NOSP, REQ_NOSP_CHECK);
    add_defect(defects, overflows, CHECK_PORT, REQ_NOSP_CHECK);
    add_defect(defects, overflows, CHECK_FURTHER, REQ_NOSP_CHECK); /* a bad combination */
    add_defect(defects, has_ports && set->port > UINT16_MAX, CHECK_PORT, REQ_PORT_CHECK);
    add_defect(defects, any_port, CHECK_PORT, REQ_WILDCARDS);
    add_defect(defects, any_address, CHECK_ADDRESS, REQ_WILDCARDS);
    add_defect(defects, any_port || any_address, CHECK_FURTHER, REQ_WILDCARDS);
    add_defect(defects, set->impossible || maps_external, CHECK_ADDRESS, REQ_ADDRESS_CHECK);
    add_defect(defects, maps_external, CHECK_FURTHER, REQ_ADDRESS_CHECK);
    if (set->impossible)
        tolerate(defects->answers, SIMCO1_SYNTAX_ERROR, RULING_BAD_FIELD);
}

/* A wildcard, a well-known port, or a range that reaches the upper half. */
static bool has_unusual_port(const struct simco1_message *request, uint32_t highest)
{
    for (size_t i = 0; i < (request->type == SIMCO1_BIND ? 2U : 1U); i++) {
        uint32_t port = request->sets[i].port;
        if (port < 1024 || (port <= highest && (uint64_t)port + request->nosp > 1U << 15))
            return true;
    }
    return false;
}

static bool policy_may_refuse(const struct simco1_judging *judging)
{
    const struct simco1_message *request = &judging->request->message;
    enum simco1_field unread = judging->request->errors.field;
    for (size_t i = 0; i < (request->type == SIMCO1_BIND ? 2U : 1U); i++) {
        const struct simco1_set *set = &request->sets[i];
        if (unread != SIMCO1_IN_ADDRESS && !set->impossible &&
            (simco1_any_address(set) ||
             (set->address.version == IP_V6 &&
              judging->connection->capabilities.box_type < SIMCO1_BOX_NAT_PT)))
            return true;
    }
    return (unread != SIMCO1_IN_PROTOCOL && request->ip_protocol != IP_PROTOCOL_UDP) ||
           request->nosp > 1 || has_unusual_port(request, UINT16_MAX) ||
           judging->connection->was_short;
}

bool simco1_names_optional_feature(const struct simco1_judging *judging, int code)
{
    const struct simco1_message *request = &judging->request->message;
    bool portless = judging->request->errors.field != SIMCO1_IN_PROTOCOL &&
                    !ip_protocol_has_ports(request->ip_protocol);
    switch (code) {
    case SIMCO1_ILLEGAL_ADDRESS:
        return !simco1_has_usual_addresses(judging);
    case SIMCO1_ILLEGAL_PROTOCOL:
        return request->ip_protocol != IP_PROTOCOL_UDP;
    case SIMCO1_ILLEGAL_PORT:
        return portless || has_unusual_port(request, UINT32_MAX);
    case SIMCO1_ILLEGAL_NOSP:
        return portless || request->nosp != 1;
    default:
        return code == SIMCO1_BINDING_REFUSED && policy_may_refuse(judging);
    }
}

/* Returns whether the parameters can pass. Local policy may fail any check. */
static bool expect_checks(const struct simco1_judging *judging, struct answers *answers)
{
    const struct simco1_message *request = &judging->request->message;
    struct defects defects = {answers, CHECK_COUNT};
    if (simco1_internal_set(judging->connection->oracle, request) == NO_SIDES) {
        answers->requirement = REQ_ADDRESS_CHECK; /* example (f) */
        allow(answers, SIMCO1_ILLEGAL_ADDRESS);
        allow(answers, SIMCO1_BINDING_REFUSED);
        answers->uncertain = true; /* the profile need not name all of the box's networks */
    }
    for (size_t i = 0; i < (request->type == SIMCO1_BIND ? 2U : 1U); i++)
        find_defects(judging, &request->sets[i], &defects);
    for (enum check check = 0; check < defects.first; check++)
        free_to(answers, check_codes[check]);
    /* What the box lacks is one more defect, and it may name any (rulings 116 and 147). */
    free_to(answers, SIMCO1_ILLEGAL_PROTOCOL);
    for (enum check check = defects.first; check < CHECK_COUNT; check++)
        if (simco1_names_optional_feature(judging, check_codes[check]))
            free_to(answers, check_codes[check]);
    return defects.first == CHECK_COUNT;
}

bool simco1_has_usual_addresses(const struct simco1_judging *judging)
{
    const struct simco1_oracle *oracle = judging->connection->oracle;
    const struct simco1_message *request = &judging->request->message;
    struct capabilities can = simco1_capabilities_of(&judging->connection->capabilities);
    size_t internal = simco1_internal_set(oracle, request);
    for (size_t i = 0; i < (request->type == SIMCO1_BIND ? 2U : 1U); i++) {
        const struct simco1_set *set = &request->sets[i];
        if (!simco1_is_on_side(oracle, set, i == internal ? SIDE_INSIDE : SIDE_OUTSIDE) ||
            !(set->address.version &
              (i == internal ? can.internal_versions : can.external_versions)))
            return false;
    }
    return true;
}

void simco1_expect_failed_checks(const struct simco1_judging *judging, struct answers *answers)
{
    struct answers checks;
    answers_init(&checks, answers->codec, answers->requirement);
    expect_checks(judging, &checks);
    for (const struct answer *answer = checks.list; answer < checks.list + checks.count; answer++) {
        /* An unreadable address is neither a wildcard nor on the wrong side. */
        bool is_defect = answer->judgement != JUDGED_FREEDOM &&
                         (answer->type != SIMCO1_BINDING_REFUSED ||
                          judging->request->errors.field != SIMCO1_IN_ADDRESS);
        if (is_defect || simco1_names_optional_feature(judging, answer->type))
            add_first(answers, answer->type, answer->judgement, answer->ruling);
    }
}

void simco1_expect_bid_refusals(const struct simco1_judging *judging, struct answers *answers)
{
    const struct simco1_message *request = &judging->request->message;
    const struct simco1_record *binding = judging->binding;
    if (simco1_id_is_zero(&request->bid))
        return;
    if (simco1_presence(binding, judging) != PRESENT || binding->group != judging->group)
        allow(answers, SIMCO1_NO_SUCH_BINDING);
    if (!binding)
        return;
    allow(answers, SIMCO1_MODIFIED);
    if (request->type == SIMCO1_RESV && (binding->asked.type == SIMCO1_BIND || binding->raced))
        allow(answers, SIMCO1_ILLEGAL_REQUEST);
}

/* Whether a resv for a full binding names anything but its internal set. */
static bool reserves_other(const struct simco1_record *binding, const struct simco1_message *resv)
{
    const struct simco1_message *asked = &binding->asked;
    size_t internal = simco1_internal_set(binding->rule.scope->oracle, asked) % NO_SIDES;
    return asked->ip_protocol != resv->ip_protocol || asked->nosp != resv->nosp ||
           !simco1_set_equal(&asked->sets[internal], &resv->sets[0]);
}

void simco1_expect_state_refusals(const struct simco1_judging *judging, struct answers *answers)
{
    const struct simco1_message *request = &judging->request->message;
    const struct simco1_record *binding = judging->binding;
    if (simco1_presence(binding, judging) == ABSENT)
        return;
    bool reserves_full = binding->asked.type == SIMCO1_BIND && request->type == SIMCO1_RESV;
    if (reserves_full)
        allow(answers, SIMCO1_ILLEGAL_REQUEST);
    if (reserves_full ? reserves_other(binding, request) : !simco1_is_unchanged(binding, request))
        allow(answers, SIMCO1_MODIFIED);
}

static uint16_t grant_for(const struct simco1_message *request)
{
    if (!request->timeout)
        return SIMCO1_BINDING_REMOVED;
    return request->type == SIMCO1_RESV ? SIMCO1_RESERVED : SIMCO1_BOUND;
}

static void expect_new(const struct simco1_judging *judging, struct answers *answers)
{
    const struct simco1_message *request = &judging->request->message;
    if (!expect_checks(judging, answers))
        return;
    answers->requirement = request->type == SIMCO1_RESV ? REQ_RESERVE : REQ_BIND;
    if (!request->timeout)
        answers->requirement = REQ_ZERO_TIMEOUT;
    allow(answers, grant_for(request));
    if (!request->timeout && request->type == SIMCO1_RESV && !judging->reply.timeout)
        tolerate(answers, SIMCO1_RESERVED, RULING_EMPTY_RESERVATION);
}

static void expect_change(const struct simco1_judging *judging, struct answers *answers)
{
    const struct simco1_message *request = &judging->request->message;
    bool completes = judging->binding->asked.type == SIMCO1_RESV && request->type == SIMCO1_BIND;
    bool unchanged = simco1_is_unchanged(judging->binding, request);
    if (!unchanged) {
        answers->requirement = REQ_MODIFICATION;
        allow(answers, SIMCO1_MODIFIED);
    }
    /* The parameters that a full binding was granted must pass the checks again (5.4.4). */
    bool must_pass = unchanged && judging->binding->asked.type == SIMCO1_BIND;
    if (!must_pass && !expect_checks(judging, answers))
        return;
    answers->requirement = REQ_MODIFICATION;
    if (!unchanged && !completes) {
        if (!request->timeout)
            tolerate(answers, SIMCO1_BINDING_REMOVED, RULING_CHANGED_REMOVAL);
        return;
    }
    if (unchanged)
        answers->requirement = completes ? REQ_COMPLETE : REQ_REFRESH;
    if (unchanged && !request->timeout)
        answers->requirement = REQ_REMOVE;
    allow(answers, grant_for(request));
    if (completes && !request->timeout)
        tolerate(answers, SIMCO1_MODIFIED, RULING_BIND_ON_RESERVATION);
    else if (!completes && request->timeout)
        tolerate(answers, SIMCO1_RESERVED, RULING_REFRESH_CODE);
}

void simco1_expect_binding(const struct simco1_judging *judging, struct answers *answers)
{
    const struct simco1_message *request = &judging->request->message;
    const struct simco1_record *binding = judging->binding;
    enum simco1_presence presence = simco1_presence(binding, judging);
    if (simco1_id_is_zero(&request->bid)) {
        expect_new(judging, answers);
        return;
    }
    answers->requirement =
        binding && presence == ABSENT ? simco1_end_requirement(binding) : REQ_UNKNOWN_BINDING;
    if (!binding || presence != PRESENT || binding->group != judging->group)
        allow(answers, SIMCO1_NO_SUCH_BINDING);
    if (!binding || presence == ABSENT)
        return;
    answers->uncertain |= presence == MAYBE_PRESENT;
    if (binding->group != judging->group) { /* ruling 118 */
        allow(answers, SIMCO1_NO_SUCH_GROUP);
        allow(answers, SIMCO1_BINDING_REFUSED);
        allow(answers, SIMCO1_MODIFIED);
    }
    if (binding->raced) {
        simco1_expect_bid_refusals(judging, answers);
        expect_new(judging, answers);
        if (answers_find(answers, SIMCO1_BOUND))
            tolerate(answers, SIMCO1_RESERVED, RULING_REFRESH_CODE);
    } else if (binding->asked.type == SIMCO1_BIND && request->type == SIMCO1_RESV) {
        answers->requirement = REQ_RESV_ON_BINDING;
        allow(answers, SIMCO1_ILLEGAL_REQUEST);
    } else {
        expect_change(judging, answers);
    }
}
