/* Faults that show only after something else has happened, and legal boxes that resemble them. */
#include "protocols/simco1/faults/hooks.h"
#include "protocols/simco1/server/parameters.h"
#include "sim/midcom/faults/history_hooks.h"

static bool asks_for_new_binding(const struct transit *transit)
{
    const struct simco1_message *request = message_of(transit);
    return simco1_is_served(transit) &&
           (request->type == SIMCO1_RESV || request->type == SIMCO1_BIND) && request->timeout &&
           simco1_id_is_zero(&request->bid);
}

static void refuse_binding_if(struct transit *transit, bool full)
{
    const struct group *group = simco1_named_group(transit);
    struct rule_request wanted;
    if (full && group && group->owner == transit->session->identity &&
        !simco1_read_parameters(transit->engine->box, message_of(transit), &wanted))
        simco1_answer(transit, SIMCO1_BINDING_REFUSED);
}

static void limit_bindings(struct transit *transit)
{
    if (asks_for_new_binding(transit))
        refuse_binding_if(transit, hook_table_is_full(transit, transit->engine->rules.count));
}

static void limit_groups(struct transit *transit)
{
    const struct simco1_message *request = message_of(transit);
    if (simco1_is_served(transit) && request->type == SIMCO1_GROUP && request->timeout &&
        simco1_id_is_zero(&request->gid) &&
        hook_table_is_full(transit, transit->engine->groups.count))
        simco1_answer(transit, SIMCO1_GROUP_REFUSED);
}

static void limit_sessions(struct transit *transit)
{
    if (transit->connection->last_sent ||
        !hook_table_is_full(transit, transit->engine->session_count))
        return;
    hook_drop(transit);
    hook_close(transit);
}

static void leak_members(struct transit *transit)
{
    const struct group *group = simco1_is_served(transit) ? simco1_named_group(transit) : NULL;
    bool removes = transit->type == SIMCO1_GROUP && !message_of(transit)->timeout;
    for (const struct list_node *node = group && removes ? group->members.first : NULL; node;
         node = node->next)
        hook_leak(transit);
    limit_bindings(transit);
}

static void leak_without_time(struct transit *transit)
{
    if (simco1_id_is_zero(&request_of(transit)->bid))
        hook_leak(transit);
}

static void leak_range(struct transit *transit)
{
    if (simco1_is_served(transit) && !message_of(transit)->timeout && message_of(transit)->nosp > 1)
        hook_leak_mapping(transit->layer, simco1_named_rule(transit), SIDE_OUTSIDE);
}

static void wrap(const struct transit *transit, const struct simco1_id *asked, struct simco1_id *id)
{
    if (simco1_id_is_zero(asked))
        *id = simco1_id_of(hook_wrap_identifier(transit, simco1_id_low(id)));
}

static void wrap_bid(struct transit *transit)
{
    wrap(transit, &request_of(transit)->bid, &message_of(transit)->bid);
}

static void wrap_gid(struct transit *transit)
{
    wrap(transit, &request_of(transit)->gid, &message_of(transit)->gid);
}

static void promote_after_reopening(struct transit *transit)
{
    transit->connection->memory |= transit->connection->open && transit->type == SIMCO1_OPEN;
    transit->as_admin = transit->connection->memory && transit->type == SIMCO1_GROUP;
}

/* A new binding is capped by the first timeout that the first group had. */
static void cap_by_first_timeout(struct transit *transit)
{
    struct simco1_message *first = saved_message(transit);
    struct simco1_message *reply = message_of(transit);
    if (reply->type == SIMCO1_GROUP_GRANTED && !first->type)
        *first = *reply;
    if (simco1_is_grant(transit) && simco1_id_equal(&reply->gid, &first->gid))
        reply->timeout = MIN_OF(request_of(transit)->timeout, first->timeout);
}

static void leave_timer(struct transit *transit)
{
    if (simco1_is_served(transit) && transit->type == SIMCO1_BIND && !message_of(transit)->timeout)
        hook_leave_timer(transit->layer, simco1_named_rule(transit));
}

static void inherit_timer(struct transit *transit)
{
    hook_inherit_timer(transit->layer, simco1_named_rule(transit));
}

/* The binding is left to expire. */
static void pretend_removal(struct transit *transit)
{
    const struct rule *rule = simco1_is_served(transit) ? simco1_named_rule(transit) : NULL;
    if (rule && !message_of(transit)->timeout && rule_remaining(rule) <= transit->value)
        simco1_answer(transit, SIMCO1_BINDING_REMOVED);
}

static void hold_expiry(struct transit *transit)
{
    if (transit->layer->requester || transit->connection->memory)
        return;
    transit->connection->memory = simco1_id_low(&message_of(transit)->bid);
    hook_drop(transit);
}

static void release_expiry(struct fault_connection *connection)
{
    if (connection->memory)
        simco1_encode(&connection->relay.output,
                      &(struct simco1_message){.type = SIMCO1_BINDING_ENDED,
                                               .bid = simco1_id_of(connection->memory)});
    connection->memory = 0;
}

static void read_on_after_close(struct transit *transit)
{
    if (!simco1_is_served(transit))
        return;
    simco1_answer(transit, SIMCO1_CLOSED);
    transit->connection->relay.closes_after_read = true;
}

static void ignore_end_of_authentication(struct transit *transit)
{
    struct span *given = &message_of(transit)->authentication;
    given->size = MIN_OF(given->size, (size_t)transit->value);
}

static void refuse_while_resting(struct transit *transit)
{
    if (asks_for_new_binding(transit))
        refuse_binding_if(transit, hook_table_rests(transit));
}

static void refuse_while_shared(struct transit *transit)
{
    if (asks_for_new_binding(transit))
        refuse_binding_if(transit, hook_table_is_shared(transit));
}

/* The group stays as well, to hold that member. */
static void skip_second_member(struct transit *transit)
{
    struct group *group = simco1_is_served(transit) ? simco1_named_group(transit) : NULL;
    if (!group || message_of(transit)->timeout || group->members.first == group->members.last)
        return;
    struct rule *second = CONTAINER_OF(group->members.first->next, struct rule, of_group);
    sim_time end = second->end;
    if (rule_remaining(second) > transit->value)
        return;
    LIST_EACH (struct rule, member, group->members, of_group)
        if (member != second)
            rule_free(member);
    group_set_end(group, simco1_in_seconds(transit->layer, 60));
    rule_set_end(second, end);
    simco1_answer(transit, SIMCO1_GROUP_REMOVED);
}

static void remove_group_without_session(struct transit *transit)
{
    struct group *group = simco1_named_group(transit);
    if (group && !transit->connection->open && !message_of(transit)->timeout)
        group_free(group);
}

static void save_reservation_timer(struct transit *transit)
{
    const struct rule *rule = simco1_is_served(transit) ? simco1_named_rule(transit) : NULL;
    transit->layer->saved_time = rule && rule->pinhole.action == RULE_RESERVE ? rule->end : 0;
}

static void keep_longer_timer(struct transit *transit)
{
    struct rule *rule = simco1_named_rule(transit);
    if (rule && rule->end < transit->layer->saved_time)
        rule_set_end(rule, transit->layer->saved_time);
}

/* Remembers the external set of a binding that is removed, if `value` bindings or more use it. */
static void free_set(struct transit *transit)
{
    const struct rule *rule = simco1_is_served(transit) ? simco1_named_rule(transit) : NULL;
    if (!rule || message_of(transit)->timeout || !rule->bindings[SIDE_OUTSIDE] ||
        rule->bindings[SIDE_OUTSIDE]->users < transit->value)
        return;
    const struct tuple *outside = &rule->pinhole.at[A2_OUTSIDE];
    saved_message(transit)->sets[0] =
        (struct simco1_set){.address = outside->address, .port = outside->port};
}

static void reuse_freed_address(struct transit *transit)
{
    struct simco1_set *freed = &saved_message(transit)->sets[0];
    if (freed->address.version)
        simco1_outside_set(transit)->address = freed->address;
    *freed = (struct simco1_set){0};
}

static void reuse_freed_port(struct transit *transit)
{
    struct simco1_set *freed = &saved_message(transit)->sets[0];
    if (freed->port && message_of(transit)->nosp == 1 &&
        simco1_id_is_zero(&request_of(transit)->bid))
        *simco1_outside_set(transit) = *freed;
    *freed = (struct simco1_set){0};
}

#define LEAKS_BINDING(type, hook) .on_request = limit_bindings, ON_MESSAGE(type, hook)
#define LEAKS_GROUP(type) .on_request = limit_groups, ON_MESSAGE(type, hook_leak)

const struct deviation simco1_history_faults[] = {
    FAULT("removal-leaks", "resources-return", "A removed binding keeps its place in a table of 20",
          LEAKS_BINDING(SIMCO1_BINDING_REMOVED, hook_leak)),
    FAULT("expiry-leaks", "resources-return", "An expired binding keeps its place",
          LEAKS_BINDING(SIMCO1_BINDING_ENDED, hook_leak)),
    FAULT("modification-leaks", "resources-return", "A binding that gets 445 keeps its place",
          LEAKS_BINDING(SIMCO1_MODIFIED, hook_leak)),
    FAULT("no-time-leaks", "resources-return", "A new binding with timeout 0 keeps a place",
          LEAKS_BINDING(SIMCO1_BINDING_REMOVED, leak_without_time)),
    FAULT("members-leak", "resources-return", "The members of a removed group keep their places",
          ON_REQUEST(ANY_TYPE, leak_members)),
    FAULT("range-leaks", "resources-return", "The ports of a removed range are never free again",
          .box = "napt", ON_REQUEST(SIMCO1_BIND, leak_range)),
    FAULT("expired-group-leaks", "resources-return", "An expired group keeps its place",
          LEAKS_GROUP(SIMCO1_GROUP_ENDED)),
    FAULT("lost-session-leaks", "resources-return",
          "A session that ends without close keeps its place",
          ON_REQUEST(SIMCO1_OPEN, limit_sessions), .on_lost = hook_leak_session),
    FAULT("bid-wraps-at-8-bits", "identifiers", "The 257th binding gets the BID of the first",
          ON_MESSAGE(SIMCO1_BOUND, wrap_bid), .value = 1 << 8),
    FAULT("gid-wraps-at-8-bits", "identifiers", "The 257th group gets the GID of the first",
          ON_MESSAGE(SIMCO1_GROUP_GRANTED, wrap_gid), .value = 1 << 8),
    FAULT("reopening-promotes", "access",
          "After a repeated open, a session has access to all groups",
          ON_REQUEST(ANY_TYPE, promote_after_reopening)),
    FAULT("identity-inherited", "access",
          "After the owner's connection breaks, the next one has its rights",
          INHERITS_IDENTITY(SIMCO1_GROUP, ROLE_OWNER)),
    FAULT("first-cap-stays", "group-cap", "Bindings are capped by their group's first timeout",
          ON_MESSAGE(ANY_TYPE, cap_by_first_timeout)),
    FAULT("old-timer-ends-new-binding", "remove",
          "The timer of a removed binding ends the next new one", .on_request = leave_timer,
          ON_MESSAGE(SIMCO1_BOUND, inherit_timer)),
    FAULT("member-skipped", "members-removed",
          "The second member of a removed group still expires with 540",
          ON_REQUEST(SIMCO1_GROUP, skip_second_member), .value = 5),
    FAULT("removes-without-session", "group-refresh",
          "A group request without an open session gets 510, and removes the group",
          ON_REQUEST(SIMCO1_GROUP, remove_group_without_session)),
    FAULT("completion-keeps-longer-timer", "binding-expiry",
          "A completed reservation keeps its longer timeout", .on_request = save_reservation_timer,
          ON_MESSAGE(SIMCO1_BOUND, keep_longer_timer)),
    FAULT("address-freed-early", "distinct-sets",
          "The end of one of a host's bindings frees its external address", .box = "nat",
          .on_request = free_set, ON_MESSAGE(SIMCO1_BOUND, reuse_freed_address), .value = 2),
    FAULT("reuse-ignores-parity", "nat-set", "A freed port is used again whatever its parity",
          .box = "napt", .on_request = free_set, ON_MESSAGE(SIMCO1_BOUND, reuse_freed_port),
          .value = 1),
    FAULT("540-after-removal", "remove", "A short binding that was removed still expires with 540",
          ON_REQUEST(SIMCO1_BIND, pretend_removal), .value = 5),
    FAULT("expiry-needs-traffic", "binding-expiry", "A 540 waits for the next reply",
          ON_MESSAGE(SIMCO1_BINDING_ENDED, hold_expiry), .on_read = release_expiry),
    FAULT("serves-after-close", "disconnect", "Requests that came with a close are served",
          ON_REQUEST(SIMCO1_CLOSE, read_on_after_close)),
    FAULT("authentication-suffix-accepted", "authentication",
          "Characters after the owner's authentication are ignored", .box = "secure",
          ON_REQUEST(SIMCO1_OPEN, ignore_end_of_authentication),
          .value = 2 * (sizeof("owner") - 1 + 32)),
    {0},
};

const struct deviation simco1_history_variants[] = {
    VARIANT("full-table-rests", "A table that was full takes no binding for 3 s",
            ON_REQUEST(ANY_TYPE, refuse_while_resting), .flags = DEVIATION_NEEDS_HISTORY),
    VARIANT("table-shared", "Other agents hold up to a third of the table",
            ON_REQUEST(ANY_TYPE, refuse_while_shared), .flags = DEVIATION_NEEDS_HISTORY),
    {0},
};
