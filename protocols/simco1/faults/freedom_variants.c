/* Unusual but legal boxes that use the draft's freedoms. */
#include <ctype.h>
#include <string.h>

#include "protocols/simco1/faults/hooks.h"
#include "sim/midcom/faults/condition_variants.h"

static void lower_case_and_tabs(struct transit *transit)
{
    for (uint8_t *byte = transit->bytes.data; *byte; byte++)
        *byte = *byte == ' ' ? '\t' : (uint8_t)tolower(*byte);
}

static void pad_numbers(struct transit *transit)
{
    message_of(transit)->rid.padding = message_of(transit)->gid.padding =
        message_of(transit)->bid.padding = 12;
}

/* Identifiers get a prefix of 20 digits, and their own number fills the ten after it. */
static const char long_prefix[] = "98765432109876543210";

static void lengthen(struct simco1_id *id)
{
    struct buffer text = {0};
    buffer_printf(&text, "%s%010u", long_prefix, simco1_id_low(id));
    if (!simco1_id_is_zero(id))
        simco1_id_parse(buffer_span(&text), id);
    buffer_free(&text);
}

static void shorten(struct simco1_id *id)
{
    struct simco1_id given = *id;
    if (strncmp(given.digits, long_prefix, strlen(long_prefix)) == 0)
        simco1_id_parse(span_of_text(given.digits + strlen(long_prefix)), id);
}

static void lengthen_ids(struct transit *transit)
{
    lengthen(&message_of(transit)->gid);
    lengthen(&message_of(transit)->bid);
}

static void shorten_ids(struct transit *transit)
{
    if (transit->decoding == SIMCO1_DECODED) {
        shorten(&message_of(transit)->gid);
        shorten(&message_of(transit)->bid);
    }
}

static void lengthen_message(struct transit *transit)
{
    size_t more = 2 * (size_t)SIMCO1_MAX_LINE;
    buffer_splice(&transit->bytes, strlen("510 "), 0, more);
    memset(transit->bytes.data + strlen("510 "), 'x', more);
}

static void end_session(struct transit *transit)
{
    simco1_answer(transit, SIMCO1_SESSION_ENDED);
    hook_close(transit);
}

static void end_on_long_line(struct transit *transit)
{
    if (transit->bytes.size == SIMCO1_MAX_LINE && !transit->connection->open)
        end_session(transit);
}

static void cap_timeouts(struct transit *transit)
{
    if (simco1_is_served(transit))
        message_of(transit)->timeout =
            MIN_OF(message_of(transit)->timeout, (uint32_t)transit->value);
}

static void bindings_get_less(struct transit *transit)
{
    if (message_of(transit)->type != SIMCO1_GROUP)
        cap_timeouts(transit);
}

static void refuse_tcp(struct transit *transit)
{
    if (simco1_is_served(transit) && simco1_id_is_zero(&message_of(transit)->bid) &&
        simco1_named_group(transit) && message_of(transit)->ip_protocol == IP_PROTOCOL_TCP)
        simco1_answer(transit, (uint16_t)transit->value);
}

static void end_some_early(struct transit *transit)
{
    if (hook_chance(transit, 0.1))
        rule_set_end(simco1_named_rule(transit), simco1_in_seconds(transit->layer, 0) + 1);
}

static void end_some_sessions(struct transit *transit)
{
    if (simco1_is_served(transit) && hook_chance(transit, 0.1))
        end_session(transit);
}

static void end_early_and_notify_late(struct transit *transit)
{
    if (message_of(transit)->type == SIMCO1_BOUND)
        end_some_early(transit);
    else if (message_of(transit)->type == SIMCO1_BINDING_ENDED)
        hook_delay(transit);
}

static void end_some_groups_early(struct transit *transit)
{
    if (hook_chance(transit, 0.1))
        group_set_end(simco1_named_group(transit), simco1_in_seconds(transit->layer, 0) + 1);
}

static void remove_groups_without_session(struct fault_layer *layer)
{
    for (struct hash_node *node = NULL; (node = hash_walk(&layer->engine->identities, node));) {
        struct identity *owner = CONTAINER_OF(node, struct identity, node);
        if (!owner->sessions.first && owner->role != ROLE_ADMIN)
            LIST_EACH (struct explicit_group, owned, owner->explicit_groups, of_owner)
                group_set_end(&owned->group, 0);
    }
}

static void announce_members(struct transit *transit)
{
    const struct group *group = simco1_named_group(transit);
    if (!simco1_is_served(transit) || message_of(transit)->type != SIMCO1_GROUP || !group ||
        message_of(transit)->timeout)
        return;
    LIST_EACH (const struct rule, member, group->members, of_group)
        simco1_encode(&transit->connection->relay.output,
                      &(struct simco1_message){.type = SIMCO1_BINDING_ENDED,
                                               .bid = simco1_id_of(member->pinhole.id)});
}

/* Members end just before their group, so that each gets its own 540. */
static void expire_members_first(struct transit *transit)
{
    const struct group *group = simco1_named_group(transit);
    if (group && (simco1_is_grant(transit) || message_of(transit)->type == SIMCO1_GROUP_GRANTED))
        LIST_EACH (struct rule, member, group->members, of_group)
            rule_set_end(member, MIN_OF(member->end, group_as_explicit(group)->end - 1));
}

static void refuse_port_pairs(struct transit *transit)
{
    if (simco1_is_served(transit) && simco1_id_is_zero(&message_of(transit)->bid) &&
        simco1_named_group(transit) && message_of(transit)->nosp > 1)
        simco1_answer(transit, SIMCO1_ILLEGAL_NOSP);
}

static void refuse_as_combination(struct transit *transit)
{
    uint32_t nosp = request_of(transit)->nosp;
    if (nosp && nosp < UINT16_MAX && ip_protocol_has_ports(request_of(transit)->ip_protocol))
        message_of(transit)->type = SIMCO1_BINDING_REFUSED;
}

static void challenge_in_vain(struct transit *transit)
{
    message_of(transit)->challenge = span_of_text("c4a11e29e");
}

static void end_on_early_request(struct transit *transit)
{
    if (transit->type >= SIMCO1_GROUP && transit->type <= SIMCO1_BIND && !transit->connection->open)
        end_session(transit);
}

const struct deviation simco1_freedom_variants[] = {
    VARIANT("long-line-ends", "An over-long line ends a connection that has no session",
            .box = "napt", ON_REQUEST(ANY_TYPE, end_on_long_line)),
    VARIANT("long-groups", "MAX_TO holds for bindings only", .box = "napt",
            ON_REQUEST(ANY_TYPE, bindings_get_less), ON_MESSAGE(SIMCO1_OPENED, simco1_set_timeout),
            .value = 600),
    VARIANT("lower-case", "Replies have lower case and tabs", .box = "napt",
            ON_MESSAGE(ANY_TYPE, lower_case_and_tabs)),
    VARIANT("leading-zeroes", "Identifiers have leading zeroes", .box = "napt",
            ON_MESSAGE(ANY_TYPE, pad_numbers)),
    VARIANT("long-identifiers", "GIDs and BIDs have 30 digits", .box = "napt",
            ON_REQUEST(ANY_TYPE, shorten_ids), ON_MESSAGE(ANY_TYPE, lengthen_ids)),
    VARIANT("identifiers-return", "The lowest free GID or BID is taken",
            ON_REQUEST(ANY_TYPE, hook_reuse_identifiers), .value = 1),
    VARIANT("long-message", "The message of 510 has 32 kB", .box = "napt",
            ON_MESSAGE(SIMCO1_ILLEGAL_MESSAGE, lengthen_message)),
    VARIANT("no-510", "Lines are discarded without 510", .box = "napt",
            ON_MESSAGE(SIMCO1_ILLEGAL_MESSAGE, hook_drop)),
    VARIANT("no-530", "Groups expire without notification", .box = "napt",
            ON_MESSAGE(SIMCO1_GROUP_ENDED, hook_drop)),
    VARIANT("late-540", "540 comes 0.3 s late", .box = "napt",
            ON_MESSAGE(SIMCO1_BINDING_ENDED, hook_delay)),
    VARIANT("short-timeouts", "No timeout is longer than 3 s", .box = "napt",
            ON_REQUEST(ANY_TYPE, cap_timeouts), .value = 3),
    VARIANT("one-second", "No timeout is longer than 1 s", .box = "napt",
            ON_REQUEST(ANY_TYPE, cap_timeouts), .value = 1),
    VARIANT("no-tcp", "TCP gets 443", .box = "napt", ON_REQUEST(SIMCO1_BIND, refuse_tcp),
            .value = SIMCO1_ILLEGAL_PROTOCOL),
    VARIANT("policy", "Local policy refuses TCP with 442", .box = "napt",
            ON_REQUEST(SIMCO1_BIND, refuse_tcp), .value = SIMCO1_ILLEGAL_ADDRESS, .limits = "tcp"),
    VARIANT("early-540", "Some bindings end at once", .box = "napt",
            ON_MESSAGE(SIMCO1_BOUND, end_some_early)),
    VARIANT("early-and-late-540", "Some bindings end at once, and 540 comes 0.3 s later",
            .box = "napt", ON_MESSAGE(ANY_TYPE, end_early_and_notify_late)),
    VARIANT("early-530", "Some groups end at once", .box = "napt",
            ON_MESSAGE(SIMCO1_BOUND, end_some_groups_early)),
    VARIANT("early-520", "At random, a bind ends the session", .box = "napt",
            ON_REQUEST(SIMCO1_BIND, end_some_sessions)),
    VARIANT("orphans-removed", "Groups end with their agent's last session", .box = "napt",
            .on_session_end = remove_groups_without_session),
    VARIANT("540-for-members", "Each member of a group that ends gets 540 first", .box = "napt",
            ON_REQUEST(ANY_TYPE, announce_members), ON_MESSAGE(ANY_TYPE, expire_members_first)),
    VARIANT("no-tcp-by-policy", "Local policy refuses TCP with 441", .box = "napt",
            ON_REQUEST(SIMCO1_BIND, refuse_tcp), .value = SIMCO1_BINDING_REFUSED),
    VARIANT("single-ports", "A NOSP above 1 gets 446", .box = "napt",
            ON_REQUEST(SIMCO1_BIND, refuse_port_pairs)),
    VARIANT("overflow-is-441", "Ports that run past 65535 get 441", .box = "napt",
            ON_MESSAGE(SIMCO1_ILLEGAL_NOSP, refuse_as_combination)),
    VARIANT("any-answer", "The box sends a challenge, and takes any authentication", .box = "napt",
            ON_MESSAGE(SIMCO1_CHALLENGE, challenge_in_vain)),
    VARIANT("early-request-ends", "A request before the session gets 520", .box = "napt",
            ON_REQUEST(ANY_TYPE, end_on_early_request)),
    CONDITION_VARIANTS("napt"),
    {0},
};
