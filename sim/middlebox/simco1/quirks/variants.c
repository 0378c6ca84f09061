/* Odd but legal boxes: the tolerated readings of docs/simco1.md, and the freedoms of the draft. */
#include <ctype.h>
#include <string.h>

#include "sim/middlebox/simco1/quirks/hooks.h"

static void as_in_example(struct simco1_passage *passage)
{
    passage->message.unofficial = true;
}

static void lower_case_and_tabs(struct simco1_passage *passage)
{
    for (uint8_t *byte = passage->line.data; *byte; byte++)
        *byte = *byte == ' ' ? '\t' : (uint8_t)tolower(*byte);
}

static void pad_numbers(struct simco1_passage *passage)
{
    passage->message.rid.padding = passage->message.gid.padding = passage->message.bid.padding = 12;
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

static void lengthen_ids(struct simco1_passage *passage)
{
    lengthen(&passage->message.gid);
    lengthen(&passage->message.bid);
}

static void shorten_ids(struct simco1_passage *passage)
{
    if (passage->decoding == SIMCO1_DECODED) {
        shorten(&passage->message.gid);
        shorten(&passage->message.bid);
    }
}

static void reuse_ids(struct simco1_passage *passage)
{
    passage->layer->engine->next_pid = passage->layer->engine->next_gid = 1;
}

static void lengthen_message(struct simco1_passage *passage)
{
    size_t more = 2 * (size_t)SIMCO1_MAX_LINE;
    buffer_splice(&passage->line, strlen("510 "), 0, more);
    memset(passage->line.data + strlen("510 "), 'x', more);
}

static void refuse_oversized(struct simco1_passage *passage)
{
    struct simco1_findings findings;
    struct simco1_message request;
    simco1_decode(buffer_span(&passage->line), &request, &findings);
    if ((findings.oversized || findings.oversized_id) && passage->decoding == SIMCO1_DECODED)
        simco1_answer(passage, SIMCO1_SYNTAX_ERROR);
}

static void overlook_spaces(struct simco1_passage *passage)
{
    if (passage->decoding == SIMCO1_LOOSE) {
        buffer_clear(&passage->line);
        simco1_encode(&passage->line, &passage->message);
    }
}

static void end_session(struct simco1_passage *passage)
{
    simco1_answer(passage, SIMCO1_SESSION_ENDED);
    simco1_hang_up(passage);
}

static void end_on_long_line(struct simco1_passage *passage)
{
    if (passage->line.size == SIMCO1_MAX_LINE && !passage->tap->open)
        end_session(passage);
}

static void refuse_unknown_protocol(struct simco1_passage *passage)
{
    struct simco1_findings findings;
    struct simco1_message request;
    simco1_decode(buffer_span(&passage->line), &request, &findings);
    if (findings.field == SIMCO1_IN_PROTOCOL)
        simco1_answer(passage, SIMCO1_ILLEGAL_PROTOCOL);
}

static void call_version_malformed(struct simco1_passage *passage)
{
    if (!simco1_is_word(passage->message.version, SIMCO1_VERSION) &&
        passage->decoding == SIMCO1_DECODED)
        simco1_answer(passage, SIMCO1_SYNTAX_ERROR);
}

static void refuse_without_session(struct simco1_passage *passage)
{
    if (!passage->tap->open && passage->decoding == SIMCO1_DECODED)
        simco1_answer(passage, SIMCO1_ILLEGAL_REQUEST);
}

/* The engine takes the stranger for an administrator. */
static void know_no_owners(struct simco1_passage *passage)
{
    struct engine *engine = passage->layer->engine;
    for (struct hash_node *node = NULL; (node = hash_walk(&engine->identities, node));) {
        struct identity *stranger = CONTAINER_OF(node, struct identity, node);
        if (stranger->role != ROLE_STRANGER)
            continue;
        stranger->role = ROLE_ADMIN;
        for (struct list_node *session = NULL; (session = list_pop(&stranger->sessions));)
            list_append(&engine->admin_sessions, session);
    }
}

static void grant_between_externals(struct simco1_passage *passage)
{
    const struct box_definition *box = passage->layer->engine->box;
    struct simco1_set *sets = passage->message.sets;
    if (simco1_is_served(passage) && sets[0].address.version && sets[1].address.version &&
        !box_is_internal(box, &sets[0].address) && !box_is_internal(box, &sets[1].address) &&
        !sets[0].impossible && !sets[1].impossible)
        sets[0].address = box->networks[0].address;
}

static void refresh_with_241(struct simco1_passage *passage)
{
    struct simco1_message *last = &passage->layer->remembered;
    bool again = simco1_id_equal(&last->bid, &passage->request->bid) && last->type;
    *last = passage->message;
    if (again) {
        passage->message.sets[0] = passage->message.sets[1];
        passage->message.type = SIMCO1_RESERVED;
    }
}

static void reserve_for_no_time(struct simco1_passage *passage)
{
    if (simco1_id_is_zero(&passage->request->bid)) {
        passage->message = *passage->request;
        passage->message.type = SIMCO1_RESERVED;
    }
}

static void removal_is_change(struct simco1_passage *passage)
{
    const struct rule *rule = simco1_named_rule(passage);
    if (rule && rule->pinhole.action == RULE_RESERVE && !passage->message.timeout)
        passage->message.nosp++;
}

static void remove_by_parameters(struct simco1_passage *passage)
{
    struct simco1_message *request = &passage->message;
    const struct group *group = simco1_named_group(passage);
    if (!simco1_is_served(passage) || !group || request->timeout ||
        !simco1_id_is_zero(&request->bid))
        return;
    LIST_EACH (const struct rule, member, group->members, of_group) {
        struct simco1_set internal = simco1_set_of(&member->pinhole.at[A0_INTERNAL]);
        if (simco1_set_equal(&internal, &request->sets[0]))
            request->bid = simco1_id_of(member->pinhole.id);
    }
}

static void flip_parity(struct simco1_passage *passage)
{
    struct simco1_set *sets = passage->message.sets;
    if (simco1_is_served(passage) && sets[0].port == passage->value)
        sets[0].port--;
    if (simco1_is_served(passage) && sets[1].port == passage->value)
        sets[1].port--;
}

static void repeat_internal_set(struct simco1_passage *passage)
{
    passage->message.sets[0] = simco1_set_of(&simco1_named_rule(passage)->pinhole.at[A0_INTERNAL]);
}

static void cap_timeouts(struct simco1_passage *passage)
{
    if (simco1_is_served(passage))
        passage->message.timeout = MIN_OF(passage->message.timeout, (uint32_t)passage->value);
}

static void bindings_get_less(struct simco1_passage *passage)
{
    if (passage->message.type != SIMCO1_GROUP)
        cap_timeouts(passage);
}

static void announce_binding_maximum(struct simco1_passage *passage)
{
    passage->message.timeout = (uint32_t)passage->value;
}

static void refuse_tcp(struct simco1_passage *passage)
{
    if (simco1_is_served(passage) && simco1_id_is_zero(&passage->message.bid) &&
        simco1_named_group(passage) && passage->message.protocol == PROTOCOL_TCP)
        simco1_answer(passage, (uint16_t)passage->value);
}

static void end_some_early(struct simco1_passage *passage)
{
    if (random_chance(&passage->layer->random, 0.1))
        rule_set_end(simco1_named_rule(passage), simco1_in_seconds(passage->layer, 0) + 1);
}

static void end_session_over_tcp(struct simco1_passage *passage)
{
    if (simco1_is_served(passage) && passage->message.protocol == PROTOCOL_TCP)
        end_session(passage);
}

static void send_late(struct simco1_passage *passage)
{
    link_send(&passage->tap->splice.late, buffer_span(&passage->line));
    simco1_drop(passage);
}

static void end_early_and_tell_late(struct simco1_passage *passage)
{
    if (passage->message.type == SIMCO1_BOUND)
        end_some_early(passage);
    else if (passage->message.type == SIMCO1_BINDING_ENDED)
        send_late(passage);
}

static void end_some_groups_early(struct simco1_passage *passage)
{
    if (random_chance(&passage->layer->random, 0.1))
        group_set_end(simco1_named_group(passage), simco1_in_seconds(passage->layer, 0) + 1);
}

static void remove_orphans(struct simco1_layer *layer)
{
    for (struct hash_node *node = NULL; (node = hash_walk(&layer->engine->identities, node));) {
        struct identity *owner = CONTAINER_OF(node, struct identity, node);
        if (!owner->sessions.first && owner->role != ROLE_ADMIN)
            LIST_EACH (struct standing_group, standing, owner->standing_groups, of_owner)
                group_set_end(&standing->group, 0);
    }
}

#define NAPT ON_BOX("napt")

const struct simco1_quirk simco1_variants[] = {
    VARIANT("220-ok", "close gets \"220 Ok\"", AFTER(CLOSED, as_in_example), NAPT),
    VARIANT("one-wildcard-field", "222 has three capabilities", AFTER(OPENED, as_in_example), NAPT),
    VARIANT("challenge-in-421", "The challenge comes in a 421", AFTER(CHALLENGE, as_in_example),
            ON_BOX("secure")),
    VARIANT("231-for-removal", "A removed group gets 231", AFTER(GROUP_REMOVED, as_in_example),
            NAPT),
    VARIANT("231-with-zero", "A removed group gets 231 with timeout 0",
            RECODED(GROUP_REMOVED, GROUP_GRANTED), NAPT),
    VARIANT("242-without-gid", "242 has no GID", AFTER(BOUND, as_in_example), NAPT),
    VARIANT("removal-without-bid", "BID 0 with timeout 0 removes the binding with those parameters",
            BEFORE(BIND, remove_by_parameters), ON_BOX("firewall")),
    VARIANT("503", "530 is sent as 503", AFTER(GROUP_ENDED, as_in_example), NAPT),
    VARIANT("other-parity", "The port of example (c) is mapped to an even one",
            .on_request = flip_parity, VALUE(16175), ON_BOX("napt-only")),
    VARIANT("241-for-refresh", "A refreshed binding gets 241", AFTER(BOUND, refresh_with_241),
            NAPT),
    VARIANT("241-for-no-time", "A new resv with timeout 0 gets 241", ASKED(RESV),
            AFTER(BINDING_REMOVED, reserve_for_no_time), NAPT),
    VARIANT("zero-address", "The wildcard is 0.0.0.0", REWRITTEN(BOUND, " 0 0 ", " 0.0.0.0 0 "),
            ON_BOX("firewall")),
    VARIANT("small-numbers", "A number past 31 bits is a syntax error",
            .on_request = refuse_oversized, NAPT),
    VARIANT("long-line-ends", "An over-long line ends a connection that has no session",
            .on_request = end_on_long_line, NAPT),
    VARIANT("any-spacing", "Extra white space is overlooked", .on_request = overlook_spaces, NAPT),
    VARIANT("version-is-410", "Another version is a syntax error",
            BEFORE(OPEN, call_version_malformed), NAPT),
    VARIANT("411-before-open", "A request outside a session gets 411",
            BEFORE(GROUP, refuse_without_session), NAPT),
    VARIANT("421-closes", "Every 421 ends the connection",
            AFTER(AUTHENTICATION_FAILED, simco1_hang_up), NAPT),
    VARIANT("no-owners", "A stranger may change any group", BEFORE(GROUP, know_no_owners), NAPT),
    VARIANT("no-sides", "A firewall opens between two external hosts",
            BEFORE(BIND, grant_between_externals), ON_BOX("firewall")),
    VARIANT("first-set-repeats", "242 begins with the request's internal set",
            AFTER(BOUND, repeat_internal_set), NAPT),
    VARIANT("445-for-removal", "bind with timeout 0 for a reservation gets 445",
            BEFORE(BIND, removal_is_change), NAPT),
    VARIANT("long-groups", "MAX_TO holds for bindings only", .on_request = bindings_get_less,
            AFTER(OPENED, announce_binding_maximum), VALUE(600), NAPT),
    VARIANT("protocol-is-443", "An unknown protocol gets 443",
            BEFORE(BIND, refuse_unknown_protocol), NAPT),
    VARIANT("lower-case", "Replies have lower case and tabs", .on_reply = lower_case_and_tabs,
            NAPT),
    VARIANT("leading-zeroes", "Identifiers have leading zeroes", .on_reply = pad_numbers, NAPT),
    VARIANT("long-identifiers", "GIDs and BIDs have 30 digits", .on_request = shorten_ids,
            .on_reply = lengthen_ids, NAPT),
    VARIANT("identifiers-return", "The lowest free GID or BID is taken", .on_request = reuse_ids),
    VARIANT("long-message", "The message of 510 has 32 kB",
            AFTER(ILLEGAL_MESSAGE, lengthen_message), NAPT),
    VARIANT("no-510", "Lines are discarded in silence", AFTER(ILLEGAL_MESSAGE, simco1_drop), NAPT),
    VARIANT("no-530", "Groups expire unannounced", AFTER(GROUP_ENDED, simco1_drop), NAPT),
    VARIANT("late-540", "540 comes 0.3 s late", AFTER(BINDING_ENDED, send_late), NAPT),
    VARIANT("short-timeouts", "Nothing gets more than 3 s", .on_request = cap_timeouts, VALUE(3),
            NAPT),
    VARIANT("one-second", "Nothing gets more than 1 s", .on_request = cap_timeouts, VALUE(1), NAPT),
    VARIANT("no-tcp", "TCP gets 443", BEFORE(BIND, refuse_tcp), VALUE(SIMCO1_ILLEGAL_PROTOCOL),
            NAPT),
    VARIANT("policy", "Local policy refuses TCP with 442", BEFORE(BIND, refuse_tcp),
            VALUE(SIMCO1_ILLEGAL_ADDRESS), NAPT),
    VARIANT("early-540", "Some bindings end at once", AFTER(BOUND, end_some_early), NAPT),
    VARIANT("early-and-late-540", "Some bindings end at once, and 540 comes 0.3 s later",
            .on_reply = end_early_and_tell_late, NAPT),
    VARIANT("early-530", "Some groups end at once", AFTER(BOUND, end_some_groups_early), NAPT),
    VARIANT("early-520", "A bind for TCP ends the session", BEFORE(BIND, end_session_over_tcp),
            NAPT),
    VARIANT("orphans-removed", "Groups end with their agent's last session",
            .on_session_end = remove_orphans, NAPT),
    {{0}},
};
