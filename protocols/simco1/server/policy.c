#include "protocols/simco1/server/policy.h"

#include "protocols/simco1/server/parameters.h"
#include "sim/midcom/engine/rules.h"

static struct group *group_named(const struct engine_session *session, const struct simco1_id *gid)
{
    struct group *group = NULL;
    bool found = simco1_id_fits(gid, UINT32_MAX) &&
                 engine_find_group(session, simco1_id_low(gid), &group) == MIDCOM_OK;
    return found ? group : NULL;
}

/* These return the reply's type, and fill in its fields. */
static uint16_t answer_group(struct engine_session *session, struct simco1_message *reply)
{
    uint16_t done = reply->timeout ? SIMCO1_GROUP_GRANTED : SIMCO1_GROUP_REMOVED;
    struct group *group = NULL;
    if (!simco1_id_is_zero(&reply->gid)) {
        if (!group_named(session, &reply->gid))
            return SIMCO1_NO_SUCH_GROUP;
        engine_change_group_lifetime(session, simco1_id_low(&reply->gid), &reply->timeout);
    } else if (reply->timeout) {
        if (engine_open_group(session, &reply->timeout, &group) != MIDCOM_OK)
            return SIMCO1_GROUP_REFUSED;
        reply->gid = simco1_id_of(group->node.key);
    }
    return done;
}

static uint16_t report(const struct rule *rule, struct simco1_message *reply)
{
    const struct capabilities *can = &rule->owner->engine->box->capabilities;
    const struct tuple *at = rule->pinhole.at;
    bool bound = rule->pinhole.action == RULE_ENABLE;
    reply->bid = simco1_id_of(rule->pinhole.id);
    reply->timeout = rule_remaining(rule);
    reply->sets[0] = can->twice_nat ? simco1_set_of(&at[A1_INSIDE]) : (struct simco1_set){0};
    reply->sets[bound] = simco1_set_of(&at[can->nat ? A2_OUTSIDE : A0_INTERNAL]);
    return bound ? SIMCO1_BOUND : SIMCO1_RESERVED;
}

/* Compares them in their wire form, in which a wildcard has no IP version. */
static bool is_same_set(const struct tuple *a, const struct tuple *b)
{
    struct simco1_set first = simco1_set_of(a);
    struct simco1_set second = simco1_set_of(b);
    return simco1_set_equal(&first, &second) && a->ip_protocol == b->ip_protocol &&
           a->range == b->range;
}

/* A bind that completes a reservation adds the external set and the direction. */
static bool is_unchanged(const struct rule *rule, const struct rule_request *wanted)
{
    const struct pinhole *pinhole = &rule->pinhole;
    return is_same_set(&pinhole->at[A0_INTERNAL], &wanted->internal) &&
           (pinhole->action == RULE_RESERVE ||
            (is_same_set(&pinhole->at[A3_EXTERNAL], &wanted->external) &&
             pinhole->direction == wanted->enable.direction));
}

/* `rule` is NULL for BID 0. If the request fails or has timeout 0, the caller removes it. */
static uint16_t change(struct engine_session *session, const struct simco1_message *request,
                       struct rule *rule, struct simco1_message *reply)
{
    struct rule_request wanted;
    uint16_t refusal = simco1_read_parameters(session->engine->box, request, &wanted);
    if (refusal)
        return refusal;
    if (rule && !is_unchanged(rule, &wanted))
        return SIMCO1_MODIFIED;
    if (!request->timeout)
        return SIMCO1_BINDING_REMOVED;
    wanted.lifetime = request->timeout;
    wanted.names_group = !rule;
    wanted.gid = simco1_id_low(&request->gid);
    wanted.pid = simco1_id_low(&request->bid);
    wanted.names_reservation =
        rule && rule->pinhole.action == RULE_RESERVE && request->type == SIMCO1_BIND;
    if (wanted.names_reservation)
        wanted.enable.parity = PARITY_ANY; /* the reservation has it already */
    enum midcom_status status = MIDCOM_OK;
    if (rule && !wanted.names_reservation)
        status = engine_change_lifetime(session, wanted.pid, &wanted.lifetime);
    else
        status = (request->type == SIMCO1_BIND ? engine_enable : engine_reserve)(session, &wanted,
                                                                                 &rule);
    return status == MIDCOM_OK ? report(rule, reply) : SIMCO1_BINDING_REFUSED;
}

static uint16_t answer_binding(struct engine_session *session, const struct simco1_message *request,
                               struct simco1_message *reply)
{
    const struct group *group = group_named(session, &request->gid);
    struct rule *rule = NULL;
    if (!group)
        return SIMCO1_NO_SUCH_GROUP;
    if (!simco1_id_is_zero(&request->bid)) {
        if (simco1_id_fits(&request->bid, UINT32_MAX))
            rule = rules_find(session->engine, simco1_id_low(&request->bid));
        if (!rule || rule->group != group)
            return SIMCO1_NO_SUCH_BINDING;
        if (rule->pinhole.action == RULE_ENABLE && request->type == SIMCO1_RESV)
            return SIMCO1_ILLEGAL_REQUEST;
    }
    uint16_t type = change(session, request, rule, reply);
    /* Any failure at this point removes the binding (5.4.3, 5.4.4). */
    if (rule && type != SIMCO1_RESERVED && type != SIMCO1_BOUND)
        rule_set_lifetime(rule, 0, session);
    return type;
}

/* The identifier 0 asks for a new group or binding, so the engine must not reach it by wrapping. */
static void skip_zero(const struct hash_table *used, uint32_t *next)
{
    while (!*next || hash_find(used, *next))
        (*next)++;
}

struct simco1_message simco1_policy_answer(struct engine_session *session,
                                           const struct simco1_message *request)
{
    struct simco1_message reply = *request;
    skip_zero(&session->engine->groups, &session->engine->next_gid);
    skip_zero(&session->engine->rules, &session->engine->next_pid);
    reply.type = request->type == SIMCO1_GROUP ? answer_group(session, &reply)
                                               : answer_binding(session, request, &reply);
    return reply;
}
