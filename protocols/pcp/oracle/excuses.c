/* The function that a request asks for, and the grade of an excuse for it (ruling 47). */
#include "protocols/pcp/oracle/model.h"

void pcp_describe_request(struct pcp_judging *judging, const struct answers *answers)
{
    const struct pcp_request *request = judging->request;
    struct function *function = &judging->exchange->function;
    *function = (struct function){pcp_type_of(&request->message),
                                  !answers->defect && !request->is_undefined};
    judging->exchange->requirement = pcp_requirement_id(answers->requirement);
    if (!pcp_names_mapping(request))
        return;
    struct tuple internal =
        tuple_of_endpoint(&request->identity.internal, request->identity.ip_protocol);
    function->parameters = parameters_of_tuple(&internal, true, true);
    if (pcp_is_deletion(request))
        function->parameters |= PARAMETER_DELETION;
    else if (judging->own)
        function->parameters |= PARAMETER_OVERLAP;
}

/*
 * NOT_AUTHORIZED for a new nonce suggests that a mapping is in the way which must not exist. This
 * finds what would have to have left it there.
 */
static bool blames_leftover(const struct pcp_judging *judging, enum pcp_requirement *requirement)
{
    const struct pcp_mapping_identity *asked = &judging->request->identity;
    const struct pcp_mapping *last = pcp_next_mapping(judging->connection, asked, NULL);
    if (last && last->rule.end != RULE_LIVES && !pcp_same_nonce(&last->identity, asked)) {
        *requirement = last->rule.end == RULE_DELETED ? REQ_DELETE : REQ_LIFETIME_EXPIRY;
        return true;
    }
    *requirement = REQ_OUTSIDE_IGNORED;
    LIST_EACH (const struct pcp_connection, other, judging->connection->scope->connections,
               of_scope)
        if (!last && other->role == ROLE_DENIED && other->requests.count)
            return true;
    *requirement = REQ_ERROR_NO_EFFECT;
    VECTOR_EACH (struct pcp_request *const, earlier, judging->connection->requests)
        if (!last && (*earlier)->refused && pcp_same_endpoint(&(*earlier)->identity, asked) &&
            !pcp_same_nonce(&(*earlier)->identity, asked))
            return true;
    return false;
}

/* Many servers deny the system ports, and a firewall cannot give out PCP's own (11.3). */
static bool is_for_guarded_port(const struct pcp_request *request)
{
    enum { FIRST_USER_PORT = 1024 };
    uint16_t port = request->identity.internal.port;
    return pcp_names_mapping(request) &&
           (port < FIRST_USER_PORT || port == PCP_CLIENT_PORT || port == PCP_SERVER_PORT);
}

/*
 * A client that may not use an option must get UNSUPP_OPTION (7.3, 13.1), and each mapping has room
 * for one filter (13.3). But a server may limit the rate of PREFER_FAILURE (13.2), and a third
 * party may have used up its quota.
 */
static bool hides_answer_to_option(const struct pcp_judging *judging)
{
    const struct pcp_request *request = judging->request;
    size_t kept = judging->own && !request->clears_filters ? judging->own->filters : 0;
    if (request->prefers_failure || judging->connection->role != ROLE_OWNER)
        return false;
    if (request->identity.third_party)
        return judging->response.result == PCP_NOT_AUTHORIZED;
    return request->filters + request->cleared_filters + kept == 1;
}

static enum excuse_grade grade_of(struct pcp_judging *judging, const struct answers *answers)
{
    const struct pcp_request *request = judging->request;
    parameter_set parameters = judging->exchange->function.parameters;
    enum pcp_requirement requirement = answers->requirement;
    uint8_t result = judging->response.result;
    if (answers->uncertain || parameters & PARAMETERS_OPTIONAL)
        return GRADE_LIMIT;
    if (answers->defect)
        return GRADE_FALSE;
    if (is_for_guarded_port(request))
        return GRADE_LIMIT;
    if (result == PCP_NOT_AUTHORIZED && blames_leftover(judging, &requirement)) {
        judging->exchange->requirement = pcp_requirement_id(requirement);
        return GRADE_FALSE;
    }
    if (request->known_option)
        return hides_answer_to_option(judging) ? GRADE_FALSE : GRADE_LIMIT;
    if (request->message.opcode == PCP_ANNOUNCE)
        return GRADE_LIMIT;
    if (judging->connection->role != ROLE_OWNER || result == PCP_MALFORMED_REQUEST)
        return GRADE_PLAUSIBLE;
    return answers->requirement == REQ_VALID_REQUEST ? GRADE_UNSUPPORTED : GRADE_FALSE;
}

void pcp_excuse(struct pcp_judging *judging, const struct answers *answers)
{
    uint8_t result = judging->response.result;
    bool shortage =
        result == PCP_NO_RESOURCES || result == PCP_USER_EX_QUOTA || result == PCP_NETWORK_FAILURE;
    judging->exchange->judgement = MAX_OF(judging->exchange->judgement, JUDGED_FREEDOM);
    judging->exchange->excuse =
        (struct excuse){grade_of(judging, answers), shortage ? EXCUSE_SHORTAGE : EXCUSE_POLICY};
}
