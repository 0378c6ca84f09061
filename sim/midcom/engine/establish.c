/* The transactions that make rules: PRR, PER, PEA and PDR (RFC 4540 8.2 to 8.4, 8.8). */
#include <stdlib.h>

#include "sim/midcom/engine/checks.h"
#include "sim/midcom/engine/rules.h"

static const struct capabilities *capabilities_of(const struct engine_session *session)
{
    return &session->engine->box->capabilities;
}

static uint32_t granted_lifetime(const struct engine_session *session,
                                 const struct rule_request *request)
{
    return MIN_OF(request->lifetime, capabilities_of(session)->max_lifetime);
}

static enum midcom_status check_requester(const struct engine_session *session,
                                          const struct rule_request *request, struct rule *draft)
{
    if (session->identity->role == ROLE_MONITOR)
        return MIDCOM_NOT_AUTHORIZED;
    enum midcom_status status = engine_check_interfaces(session->engine->box, request->interfaces,
                                                        draft->pinhole.interfaces);
    if (status != MIDCOM_OK || !request->names_group)
        return status;
    draft->group = rules_find_group(session->engine, request->gid);
    if (!draft->group)
        return MIDCOM_NO_SUCH_GROUP;
    /* Not even an administrator may give a group a second owner (RFC 5189 2.1.5). */
    return draft->group->owner == session->identity ? MIDCOM_OK : MIDCOM_GROUP_DENIED;
}

static enum midcom_status check_sink(const struct engine *engine, const struct rule *draft)
{
    return engine->admit ? engine->admit(engine->sink, &draft->pinhole) : MIDCOM_OK;
}

static enum midcom_status check_room(const struct engine_session *session,
                                     const struct rule_request *request)
{
    if (granted_lifetime(session, request) == 0)
        return MIDCOM_CONFIGURATION_FAILED;
    const struct engine *engine = session->engine;
    bool full = !engine_has_room(engine, engine->rules.count, session->identity->rule_count,
                                 engine->box->max_rules);
    return full && !request->names_reservation ? MIDCOM_NO_RESOURCES : MIDCOM_OK;
}

/* Ends a transaction: stores the draft, or releases its NAT bindings. */
static enum midcom_status finish(struct engine_session *session, const struct rule_request *request,
                                 enum midcom_status status, struct rule *draft, struct rule **made)
{
    if (status == MIDCOM_OK) {
        *made = rules_add(session, draft);
        rule_set_lifetime(*made, granted_lifetime(session, request), session);
    } else {
        nat_release(&session->engine->nat, draft->bindings[SIDE_INSIDE]);
        nat_release(&session->engine->nat, draft->bindings[SIDE_OUTSIDE]);
    }
    return status;
}

static enum midcom_status reserve_addresses(struct engine *engine,
                                            const struct reserve_parameters *reserve,
                                            struct rule *draft)
{
    struct tuple *at = draft->pinhole.at;
    struct nat_request wanted = {SIDE_OUTSIDE,
                                 reserve->outside_version,
                                 reserve->ip_protocol,
                                 reserve->parity,
                                 reserve->range,
                                 draft->pinhole.interfaces[SIDE_OUTSIDE],
                                 .account = &draft->owner->ports};
    if (!engine->box->capabilities.nat) {
        at[A2_OUTSIDE] = tuple_any(reserve->outside_version, reserve->ip_protocol);
        return MIDCOM_OK;
    }
    /* With A0 known, later rules for it get the reserved A2 too (RFC 5189 2.3.8). */
    enum midcom_status status =
        at[A0_INTERNAL].address.version
            ? nat_bind(&engine->nat, wanted, &at[A0_INTERNAL], &draft->bindings[SIDE_OUTSIDE],
                       &at[A2_OUTSIDE])
            : nat_reserve(&engine->nat, &wanted, &draft->bindings[SIDE_OUTSIDE], &at[A2_OUTSIDE]);
    if (status != MIDCOM_OK || reserve->nat_mode != NAT_MODE_TWICE)
        return status;
    wanted.side = SIDE_INSIDE;
    wanted.interface = draft->pinhole.interfaces[SIDE_INSIDE];
    wanted.version = reserve->inside_version;
    return nat_reserve(&engine->nat, &wanted, &draft->bindings[SIDE_INSIDE], &at[A1_INSIDE]);
}

enum midcom_status engine_reserve(struct engine_session *session,
                                  const struct rule_request *request, struct rule **made)
{
    struct rule draft = {.pinhole.action = RULE_RESERVE, .owner = session->identity};
    struct reserve_parameters reserve = request->reserve;
    enum midcom_status status = check_requester(session, request, &draft);
    if (status == MIDCOM_OK)
        status = engine_check_reservation(session->engine->box, &reserve);
    if (request->reserves_for_internal)
        draft.pinhole.at[A0_INTERNAL] = request->internal;
    if (status == MIDCOM_OK)
        status = check_room(session, request);
    if (status == MIDCOM_OK)
        status = reserve_addresses(session->engine, &reserve, &draft);
    return finish(session, request, status, &draft, made);
}

/* Checks the request's endpoints and enters them, untranslated, into the draft. */
static enum midcom_status draft_endpoints(const struct engine_session *session,
                                          const struct rule_request *request, struct rule *draft)
{
    struct tuple *at = draft->pinhole.at;
    at[A0_INTERNAL] = request->internal;
    at[A3_EXTERNAL] = request->external;
    draft->internal_range = request->internal.range;
    draft->external_range = request->external.range;
    enum midcom_status status =
        engine_check_tuples(capabilities_of(session), &at[A0_INTERNAL], &at[A3_EXTERNAL]);
    at[A2_OUTSIDE] = at[A0_INTERNAL];
    at[A1_INSIDE] = at[A3_EXTERNAL];
    return status;
}

static enum midcom_status draft_enabling(const struct engine_session *session,
                                         const struct rule_request *request, struct rule *draft)
{
    const struct tuple *at = draft->pinhole.at;
    draft->pinhole.direction = request->enable.direction;
    draft->parity = request->enable.parity;
    enum midcom_status status = draft_endpoints(session, request, draft);
    if (status != MIDCOM_OK)
        return status;
    status = engine_check_enabling(capabilities_of(session), request->enable, &at[A0_INTERNAL],
                                   &at[A3_EXTERNAL]);
    /* Configuration comes after all of the initial checks. */
    if (status != MIDCOM_OK && status != MIDCOM_CONFIGURATION_FAILED)
        return status;
    rule_vector conflicts = {0};
    rules_overlapping(session->engine, RULE_DISABLE, &at[A0_INTERNAL], &at[A3_EXTERNAL],
                      &conflicts);
    free(conflicts.items);
    if (conflicts.count)
        return MIDCOM_CONFLICT;
    if (status == MIDCOM_OK)
        status = check_sink(session->engine, draft);
    return status == MIDCOM_OK ? check_room(session, request) : status;
}

/* For one side: the endpoint that is translated, the other endpoint, and the translated tuple. */
struct translation {
    enum location endpoint, peer, mapped;
};

static const struct translation translations[] = {
    [SIDE_INSIDE] = {A3_EXTERNAL, A0_INTERNAL, A1_INSIDE},
    [SIDE_OUTSIDE] = {A0_INTERNAL, A3_EXTERNAL, A2_OUTSIDE},
};

static enum midcom_status bind_side(struct engine *engine, enum side side, struct rule *draft)
{
    struct tuple *at = draft->pinhole.at;
    const struct tuple *endpoint = &at[translations[side].endpoint];
    struct nat_request wanted = {side,
                                 at[translations[side].peer].address.version,
                                 endpoint->ip_protocol,
                                 PARITY_ANY,
                                 1,
                                 draft->pinhole.interfaces[side],
                                 .account = &draft->owner->ports};
    if (tuple_names_ports(endpoint)) {
        wanted.range = endpoint->range;
        if (draft->parity == PARITY_SAME)
            wanted.parity = endpoint->port % 2 ? PARITY_ODD : PARITY_EVEN;
    }
    return nat_bind(&engine->nat, wanted, endpoint, &draft->bindings[side],
                    &at[translations[side].mapped]);
}

static enum midcom_status adopt_reserved(const struct rule *reservation, enum side side,
                                         struct rule *draft)
{
    const struct translation *translation = &translations[side];
    struct tuple *at = draft->pinhole.at;
    /* A side that is not translated cannot change the IP version. */
    if (!reservation->bindings[side])
        return at[A0_INTERNAL].address.version == at[A3_EXTERNAL].address.version
                   ? MIDCOM_OK
                   : MIDCOM_IP_VERSION_MISMATCH;
    at[translation->mapped] = reservation->pinhole.at[translation->mapped];
    return engine_check_fit(&at[translation->mapped], &at[translation->endpoint],
                            &at[translation->peer], draft->parity);
}

/* An outbound packet has one source only, and the first rule has chosen it (RFC 5189 2.3.9). */
static enum midcom_status check_one_source(const struct engine *engine, const struct rule *draft)
{
    const struct tuple *at = draft->pinhole.at;
    rule_vector others = {0};
    bool conflict = false;
    if (engine->box->capabilities.nat && draft->pinhole.direction & DIRECTION_OUT)
        rules_overlapping(engine, RULE_ENABLE, &at[A0_INTERNAL], &at[A3_EXTERNAL], &others);
    VECTOR_EACH (struct rule *, other, others) {
        const struct pinhole *first = &(*other)->pinhole;
        bool same_source =
            ip_equal(&first->at[A2_OUTSIDE].address, &at[A2_OUTSIDE].address) &&
            tuple_first_port(&first->at[A2_OUTSIDE]) - tuple_first_port(&first->at[A0_INTERNAL]) ==
                tuple_first_port(&at[A2_OUTSIDE]) - tuple_first_port(&at[A0_INTERNAL]);
        conflict |= first->direction & DIRECTION_OUT && !same_source &&
                    tuple_overlaps(&first->at[A1_INSIDE], &at[A1_INSIDE]) &&
                    first->interfaces[SIDE_INSIDE] == draft->pinhole.interfaces[SIDE_INSIDE];
    }
    free(others.items);
    return conflict ? MIDCOM_CONFLICT : MIDCOM_OK;
}

/* The rule keeps its PID, group and owner (RFC 4540 8.4.3). */
static void replace_reservation(struct rule *rule, const struct rule *draft)
{
    uint32_t pid = rule->pinhole.id;
    rule_uninstall(rule);
    rule->pinhole = draft->pinhole;
    rule->pinhole.id = pid;
    rule->internal_range = draft->internal_range;
    rule->external_range = draft->external_range;
    rule->parity = draft->parity;
    for (enum side side = SIDE_INSIDE; side <= SIDE_OUTSIDE; side++)
        if (rule->bindings[side])
            nat_attach(&rule->owner->engine->nat, rule->bindings[side],
                       &rule->pinhole.at[translations[side].endpoint],
                       &rule->pinhole.at[translations[side].mapped]);
    rule_install(rule);
}

/* Besides its tuples, a reservation fixes A0 and the interfaces. */
static enum midcom_status check_reserved_for(const struct rule *reservation,
                                             const struct rule_request *request, struct rule *draft)
{
    const struct pinhole *reserved = &reservation->pinhole;
    uint8_t *interfaces = draft->pinhole.interfaces;
    if (reserved->at[A0_INTERNAL].address.version &&
        !tuple_identical(&reserved->at[A0_INTERNAL], &request->internal))
        return MIDCOM_ENDPOINT_MISMATCH;
    for (size_t side = 0; side < 2; side++) {
        if (interfaces[side] && interfaces[side] != reserved->interfaces[side])
            return MIDCOM_INTERFACE_UNAVAILABLE;
        interfaces[side] = reserved->interfaces[side];
    }
    return MIDCOM_OK;
}

static enum midcom_status enable_reservation(struct engine_session *session,
                                             const struct rule_request *request, struct rule *draft,
                                             struct rule **made)
{
    enum midcom_status status = engine_find(session, request->pid, made);
    if (status != MIDCOM_OK)
        return status;
    struct rule *rule = *made;
    if (rule->pinhole.action != RULE_RESERVE)
        return MIDCOM_INCONSISTENT;
    status = check_reserved_for(rule, request, draft);
    if (status == MIDCOM_OK)
        status = draft_enabling(session, request, draft);
    if (status == MIDCOM_OK)
        status = adopt_reserved(rule, SIDE_OUTSIDE, draft);
    if (status == MIDCOM_OK)
        status = adopt_reserved(rule, SIDE_INSIDE, draft);
    if (status == MIDCOM_OK)
        status = check_one_source(session->engine, draft);
    if (status == MIDCOM_OK) {
        replace_reservation(rule, draft);
        rule_set_lifetime(rule, granted_lifetime(session, request), session);
    }
    return status;
}

enum midcom_status engine_enable(struct engine_session *session, const struct rule_request *request,
                                 struct rule **made)
{
    struct rule draft = {.pinhole.action = RULE_ENABLE, .owner = session->identity};
    enum midcom_status status = check_requester(session, request, &draft);
    if (status == MIDCOM_OK && request->names_reservation)
        return enable_reservation(session, request, &draft, made);
    if (status == MIDCOM_OK)
        status = draft_enabling(session, request, &draft);
    if (status == MIDCOM_OK && capabilities_of(session)->nat)
        status = bind_side(session->engine, SIDE_OUTSIDE, &draft);
    if (status == MIDCOM_OK && capabilities_of(session)->twice_nat)
        status = bind_side(session->engine, SIDE_INSIDE, &draft);
    if (status == MIDCOM_OK)
        status = check_one_source(session->engine, &draft);
    return finish(session, request, status, &draft, made);
}

static void end_conflicting_rules(struct engine *engine, const struct pinhole *disabling)
{
    rule_vector conflicts = {0};
    rules_overlapping(engine, RULE_ENABLE, &disabling->at[A0_INTERNAL], &disabling->at[A3_EXTERNAL],
                      &conflicts);
    VECTOR_EACH (struct rule *, rule, conflicts)
        rule_set_lifetime(*rule, 0, NULL);
    free(conflicts.items);
}

enum midcom_status engine_disable(struct engine_session *session,
                                  const struct rule_request *request, struct rule **made)
{
    struct rule draft = {.pinhole.action = RULE_DISABLE};
    if (!capabilities_of(session)->disable_rules)
        return MIDCOM_NOT_SUPPORTED;
    if (session->identity->role != ROLE_ADMIN)
        return MIDCOM_NOT_AUTHORIZED;
    enum midcom_status status = draft_endpoints(session, request, &draft);
    if (status == MIDCOM_OK)
        status = check_room(session, request);
    if (status == MIDCOM_OK)
        status = check_sink(session->engine, &draft);
    if (status == MIDCOM_OK)
        end_conflicting_rules(session->engine, &draft.pinhole);
    return finish(session, request, status, &draft, made);
}
