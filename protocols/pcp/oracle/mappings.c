/* The table of the mappings that the run has made, and how responses change it. */
#include <stdlib.h>

#include "protocols/pcp/oracle/model.h"

enum { USUAL_MINIMUM_LIFETIME = 120 }; /* 15 */

static struct pcp_mapping *mapping_of(struct known_rule *rule)
{
    return CONTAINER_OF(rule, struct pcp_mapping, rule);
}

const struct pcp_mapping_identity *pcp_identity_of(const struct known_rule *rule)
{
    return rule->scope ? &((const struct pcp_mapping *)rule)->identity : NULL;
}

uint64_t pcp_endpoint_key(uint8_t ip_protocol, const struct endpoint *endpoint)
{
    return hash_bytes((uint64_t)ip_protocol << 16 | endpoint->port, endpoint->address.bytes,
                      sizeof(endpoint->address.bytes));
}

bool pcp_same_endpoint(const struct pcp_mapping_identity *a, const struct pcp_mapping_identity *b)
{
    return a->ip_protocol == b->ip_protocol && endpoint_equal(&a->internal, &b->internal);
}

bool pcp_same_mapping(const struct pcp_mapping_identity *a, const struct pcp_mapping_identity *b)
{
    return a->opcode == b->opcode && pcp_same_endpoint(a, b) &&
           endpoint_equal(&a->remote, &b->remote);
}

bool pcp_same_nonce(const struct pcp_mapping_identity *a, const struct pcp_mapping_identity *b)
{
    return memcmp(a->nonce, b->nonce, PCP_NONCE_SIZE) == 0;
}

struct pcp_mapping *pcp_next_mapping(const struct pcp_connection *connection,
                                     const struct pcp_mapping_identity *identity,
                                     const struct pcp_mapping *after)
{
    struct hash_node *node =
        after ? hash_next_match(&after->by_internal)
              : hash_find(&connection->oracle->by_internal,
                          pcp_endpoint_key(identity->ip_protocol, &identity->internal));
    for (; node; node = hash_next_match(node)) {
        struct pcp_mapping *mapping = CONTAINER_OF(node, struct pcp_mapping, by_internal);
        if (mapping->rule.scope == connection->scope &&
            pcp_same_endpoint(&mapping->identity, identity))
            return mapping;
    }
    return NULL;
}

/* The hosts' own traffic may end an outbound mapping (12.3). */
bool pcp_surely_lives(const struct pcp_connection *connection, const struct pcp_mapping *mapping)
{
    const struct pcp_oracle *oracle = connection->oracle;
    /* A server that counts whole seconds may end it up to one early. */
    sim_time margin = MIN_OF(oracle->profile->tolerances.lifetime, SECOND);
    return mapping->rule.end == RULE_LIVES && !mapping->rule.doubtful &&
           oracle->scheduler->now < mapping->rule.earliest_end - margin &&
           (mapping->identity.opcode == PCP_MAP || !connection->saw_traffic);
}

/* One that PEER has made lives on as an implicit mapping, and traffic may prolong any (15). */
bool pcp_may_live(const struct pcp_connection *connection, const struct pcp_mapping *mapping)
{
    return mapping->rule.end == RULE_LIVES || mapping->identity.opcode == PCP_PEER ||
           mapping->rule.doubtful || (connection->saw_traffic && mapping->rule.end == RULE_EXPIRED);
}

struct pcp_mapping *pcp_own_mapping(const struct pcp_connection *connection,
                                    const struct pcp_request *request)
{
    const struct pcp_mapping_identity *asked = &request->identity;
    struct pcp_mapping *mapping = NULL;
    while (pcp_names_mapping(request) && (mapping = pcp_next_mapping(connection, asked, mapping)))
        if (mapping->rule.end == RULE_LIVES && pcp_same_mapping(&mapping->identity, asked) &&
            pcp_same_nonce(&mapping->identity, asked))
            break;
    return mapping;
}

static void end_mapping(struct pcp_mapping *mapping, enum rule_end end)
{
    struct pcp_oracle *oracle = mapping->rule.scope->oracle;
    timer_cancel(oracle->scheduler, &mapping->rule.expiry);
    mapping->rule.end = end;
    mapping->ended_at = MIN_OF(oracle->scheduler->now, mapping->rule.earliest_end);
    oracle_rule_ended(&mapping->rule);
}

static void on_expiry(struct timer *timer)
{
    end_mapping(mapping_of(CONTAINER_OF(timer, struct known_rule, expiry)), RULE_EXPIRED);
}

static void end_no_earlier_than(struct pcp_mapping *mapping, sim_time latest_end)
{
    struct pcp_oracle *oracle = mapping->rule.scope->oracle;
    mapping->rule.latest_end = MAX_OF(mapping->rule.latest_end, latest_end);
    timer_start(oracle->scheduler, &mapping->rule.expiry,
                mapping->rule.latest_end + oracle->profile->tolerances.lifetime);
}

static void set_lifetime(struct pcp_mapping *mapping, const struct pcp_request *request,
                         uint32_t granted)
{
    const struct pcp_oracle *oracle = mapping->rule.scope->oracle;
    bool is_peer = mapping->identity.opcode == PCP_PEER;
    mapping->rule.requested = is_peer ? granted : request->message.lifetime;
    mapping->rule.granted = granted;
    mapping->rule.earliest_end = request->sent + granted * SECOND;
    mapping->rule.latest_end = request->raced ? mapping->rule.latest_end : 0;
    mapping->kept_by = is_peer ? REQ_PEER_NO_SHORTENING : REQ_LIFETIME_HELD;
    /* A copy that has just left may take as long as the first, and its response may be lost. */
    sim_time now = oracle->scheduler->now;
    end_no_earlier_than(mapping, now + (now - request->sent) + granted * SECOND);
}

static void set_external(struct pcp_mapping *mapping, const struct endpoint *external)
{
    struct pcp_oracle *oracle = mapping->rule.scope->oracle;
    mapping->external = *external;
    mapping->rule.at[A2_OUTSIDE] = tuple_of_endpoint(external, mapping->identity.ip_protocol);
    hash_insert(&oracle->by_external, &mapping->by_external,
                pcp_endpoint_key(mapping->identity.ip_protocol, external));
}

static struct pcp_mapping *add_mapping(struct pcp_connection *connection,
                                       const struct pcp_request *request,
                                       const struct endpoint *external)
{
    const struct pcp_mapping_identity *identity = &request->identity;
    struct pcp_mapping *mapping = memory_new(sizeof(*mapping));
    bool is_peer = identity->opcode == PCP_PEER;
    mapping->identity = *identity;
    /* No request deletes what PEER has made, so the teardown must not try. */
    mapping->rule = (struct known_rule){.pid = identity->internal.port,
                                        .action = RULE_ENABLE,
                                        .owner = connection->role,
                                        .enable.direction = DIRECTION_BOTH,
                                        .current = !is_peer,
                                        .scope = connection->scope,
                                        .created = connection->oracle->mappings_made++,
                                        .expiry.fire = on_expiry};
    mapping->rule.at[A0_INTERNAL] = tuple_of_endpoint(&identity->internal, identity->ip_protocol);
    mapping->rule.at[A3_EXTERNAL] =
        is_peer ? tuple_of_endpoint(&identity->remote, identity->ip_protocol)
                : tuple_any(identity->internal.address.version, identity->ip_protocol);
    list_append(&connection->scope->rules, &mapping->rule.of_scope);
    hash_insert(&connection->oracle->by_internal, &mapping->by_internal,
                pcp_endpoint_key(identity->ip_protocol, &identity->internal));
    set_external(mapping, external);
    return mapping;
}

/* Each other mapping of the request's kind may have been replaced or deleted. */
static void doubt_others(struct pcp_connection *connection, const struct pcp_request *request,
                         const struct pcp_mapping *kept)
{
    for (struct pcp_mapping *other = NULL;
         (other = pcp_next_mapping(connection, &request->identity, other));)
        other->rule.doubtful |= other != kept && other->rule.end == RULE_LIVES &&
                                pcp_same_mapping(&other->identity, &request->identity);
}

static void apply_grant(struct pcp_judging *judging, bool doubtful)
{
    struct pcp_request *request = judging->request;
    struct pcp_mapping *mapping = judging->own;
    if (mapping) {
        hash_remove(&judging->connection->oracle->by_external, &mapping->by_external);
        set_external(mapping, &judging->response.external);
    } else {
        mapping = add_mapping(judging->connection, request, &judging->response.external);
    }
    mapping->filters = request->filters + (request->clears_filters ? 0 : mapping->filters);
    mapping->rule.doubtful = doubtful;
    mapping->has_seen_restart = false;
    set_lifetime(mapping, request, judging->response.lifetime);
    judging->exchange->rule = &mapping->rule;
    request->mapping = mapping;
}

static void apply_deletion(struct pcp_judging *judging, bool doubtful)
{
    const struct pcp_mapping_identity *asked = &judging->request->identity;
    struct pcp_mapping *mapping = judging->own;
    if (!asked->internal.port)
        LIST_EACH (struct known_rule, rule, judging->connection->scope->rules, of_scope)
            if (mapping_of(rule)->identity.opcode == PCP_MAP)
                mapping_of(rule)->kept_by = REQ_DELETE_WILDCARD;
    if (!mapping)
        return;
    judging->exchange->rule = &mapping->rule;
    mapping->rule.doubtful = doubtful || judging->response.lifetime;
    end_mapping(mapping, RULE_DELETED);
}

static void apply_refusal(struct pcp_judging *judging)
{
    struct pcp_mapping *target = judging->own ? judging->own : judging->conflict;
    bool not_authorized = judging->response.result == PCP_NOT_AUTHORIZED;
    judging->request->refused = true;
    if (!target || !pcp_same_mapping(&target->identity, &judging->request->identity))
        return;
    if (pcp_is_deletion(judging->request) || target == judging->own)
        target->kept_by = REQ_ERROR_NO_EFFECT;
    /* The mapping may have expired just before, or an earlier copy has deleted it. */
    if (judging->connection->is_removing)
        target->rule.doubtful |= !pcp_surely_lives(judging->connection, target);
    else if (target != judging->own)
        target->nonce_is_enforced |= not_authorized;
    /* An earlier copy of the deletion may have succeeded. */
    else if (not_authorized && pcp_is_deletion(judging->request))
        target->rule.doubtful = true;
}

void pcp_apply_response(struct pcp_judging *judging)
{
    struct pcp_request *request = judging->request;
    bool doubtful =
        request->raced || request->is_undefined || judging->exchange->judgement == JUDGED_VIOLATION;
    request->mapping = NULL;
    if (!pcp_names_mapping(request))
        return;
    if (judging->response.response && judging->response.result) {
        apply_refusal(judging);
    } else if (judging->decoding != PCP_DECODED && judging->decoding != PCP_BAD_OPTIONS) {
        pcp_apply_unanswered(judging->connection, request);
    } else if (pcp_is_deletion(request)) {
        doubt_others(judging->connection, request, judging->own);
        apply_deletion(judging, doubtful);
    } else {
        doubt_others(judging->connection, request, judging->own);
        apply_grant(judging, doubtful);
    }
}

/* It may also be a Mapping Update (14.2). */
void pcp_apply_repetition(struct pcp_judging *judging)
{
    struct pcp_request *request = judging->request;
    struct pcp_mapping *mapping = request->mapping;
    const struct pcp_message *response = &judging->response;
    bool succeeded = judging->decoding == PCP_DECODED && !response->result;
    if (!pcp_names_mapping(request) || pcp_is_deletion(request) || (!succeeded && !mapping))
        return;
    if (!mapping || mapping->rule.end == RULE_DELETED) {
        if (succeeded && !pcp_own_mapping(judging->connection, request))
            pcp_apply_unanswered(judging->connection, request);
    } else if (!succeeded || !endpoint_equal(&mapping->external, &response->external)) {
        mapping->rule.doubtful = true;
    } else if (mapping->rule.end == RULE_LIVES) {
        end_no_earlier_than(mapping, judging->connection->oracle->scheduler->now +
                                         response->lifetime * SECOND);
    }
}

/* The mapping is entered as doubtful, so that the teardown deletes it. */
void pcp_apply_unanswered(struct pcp_connection *connection, struct pcp_request *request)
{
    if (!pcp_names_mapping(request) || request->dropped_for)
        return;
    doubt_others(connection, request, NULL);
    if (pcp_is_deletion(request) || pcp_own_mapping(connection, request))
        return;
    request->mapping =
        add_mapping(connection, request, &(struct endpoint){request->identity.internal.address});
    request->mapping->rule.doubtful = true;
    set_lifetime(request->mapping, request,
                 MAX_OF(request->message.lifetime, (uint32_t)USUAL_MINIMUM_LIFETIME));
}

void pcp_free_mappings(struct oracle_scope *scope)
{
    struct pcp_oracle *oracle = scope->oracle;
    LIST_EACH (struct known_rule, rule, scope->rules, of_scope) {
        timer_cancel(oracle->scheduler, &rule->expiry);
        hash_remove(&oracle->by_internal, &mapping_of(rule)->by_internal);
        hash_remove(&oracle->by_external, &mapping_of(rule)->by_external);
        free(mapping_of(rule));
    }
    scope->rules = (struct list){0};
}
