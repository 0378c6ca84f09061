/* Boxes that take the other readings of the rulings in docs/simco1.md. */
#include "protocols/simco1/faults/hooks.h"
#include "protocols/simco1/server/parameters.h"

static void as_in_example(struct transit *transit)
{
    message_of(transit)->unofficial = true;
}

static void refuse_oversized(struct transit *transit)
{
    struct simco1_decode_errors errors = simco1_errors_of(transit);
    if ((errors.oversized || errors.oversized_id) && transit->decoding == SIMCO1_DECODED)
        simco1_answer(transit, SIMCO1_SYNTAX_ERROR);
}

static void ignore_spaces(struct transit *transit)
{
    transit->reencode = transit->decoding == SIMCO1_LOOSE;
}

static void refuse_unknown_protocol(struct transit *transit)
{
    if (simco1_errors_of(transit).field == SIMCO1_IN_PROTOCOL)
        simco1_answer(transit, SIMCO1_ILLEGAL_PROTOCOL);
}

static void call_version_malformed(struct transit *transit)
{
    if (!simco1_is_word(message_of(transit)->version, SIMCO1_VERSION) &&
        transit->decoding == SIMCO1_DECODED)
        simco1_answer(transit, SIMCO1_SYNTAX_ERROR);
}

static void refuse_without_session(struct transit *transit)
{
    if (!transit->connection->open && transit->decoding == SIMCO1_DECODED)
        simco1_answer(transit, SIMCO1_ILLEGAL_REQUEST);
}

static void grant_between_externals(struct transit *transit)
{
    const struct box_definition *box = transit->engine->box;
    struct simco1_set *sets = message_of(transit)->sets;
    if (simco1_is_served(transit) && !simco1_any_address(&sets[0]) &&
        !simco1_any_address(&sets[1]) && !box_is_internal(box, &sets[0].address) &&
        !box_is_internal(box, &sets[1].address) && !sets[0].impossible && !sets[1].impossible)
        sets[0].address = box->networks[0].address;
}

static void refresh_with_241(struct transit *transit)
{
    struct simco1_message *last = saved_message(transit);
    bool again = simco1_id_equal(&last->bid, &request_of(transit)->bid) && last->type;
    *last = *message_of(transit);
    if (again) {
        message_of(transit)->sets[0] = message_of(transit)->sets[1];
        message_of(transit)->type = SIMCO1_RESERVED;
    }
}

static void reserve_with_zero_timeout(struct transit *transit)
{
    if (simco1_id_is_zero(&request_of(transit)->bid))
        simco1_replace_reply(transit, SIMCO1_RESERVED);
}

static void removal_is_change(struct transit *transit)
{
    const struct rule *rule = simco1_named_rule(transit);
    if (simco1_is_served(transit) && rule && rule->pinhole.action == RULE_RESERVE &&
        !message_of(transit)->timeout && message_of(transit)->nosp)
        message_of(transit)->nosp++;
}

static void remove_by_parameters(struct transit *transit)
{
    struct simco1_message *request = message_of(transit);
    const struct group *group = simco1_named_group(transit);
    if (!simco1_is_served(transit) || !group || request->timeout ||
        !simco1_id_is_zero(&request->bid))
        return;
    LIST_EACH (const struct rule, member, group->members, of_group) {
        const struct pinhole *pinhole = &member->pinhole;
        struct simco1_message own = {0};
        simco1_put_flow(&own, &pinhole->at[A0_INTERNAL], &pinhole->at[A3_EXTERNAL],
                        pinhole->direction);
        if (pinhole->action == RULE_ENABLE && own.ip_protocol == request->ip_protocol &&
            own.nosp == request->nosp && simco1_set_equal(&own.sets[0], &request->sets[0]) &&
            simco1_set_equal(&own.sets[1], &request->sets[1]))
            request->bid = simco1_id_of(member->pinhole.id);
    }
}

static void flip_parity(struct transit *transit)
{
    struct simco1_set *sets = message_of(transit)->sets;
    if (simco1_is_served(transit) && sets[0].port == transit->value)
        sets[0].port--;
    if (simco1_is_served(transit) && sets[1].port == transit->value)
        sets[1].port--;
}

static void repeat_internal_set(struct transit *transit)
{
    message_of(transit)->sets[0] =
        simco1_set_of(&simco1_named_rule(transit)->pinhole.at[A0_INTERNAL]);
}

static void call_address_malformed(struct transit *transit)
{
    if (simco1_is_served(transit) &&
        (message_of(transit)->sets[0].impossible || message_of(transit)->sets[1].impossible))
        simco1_answer(transit, SIMCO1_SYNTAX_ERROR);
}

static bool names_unknown(const struct transit *transit)
{
    return !simco1_named_group(transit) ||
           (!simco1_id_is_zero(&message_of(transit)->bid) && !simco1_named_rule(transit));
}

static void check_before_identifiers(struct transit *transit)
{
    struct rule_request wanted;
    if (!simco1_is_served(transit) || !names_unknown(transit))
        return;
    uint16_t refusal = simco1_read_parameters(transit->engine->box, message_of(transit), &wanted);
    if (refusal)
        simco1_answer(transit, refusal);
}

static void leave_protocol_to_check(struct transit *transit)
{
    if (simco1_errors_of(transit).field != SIMCO1_IN_PROTOCOL || !transit->connection->open)
        return;
    if (!names_unknown(transit))
        simco1_answer(transit, SIMCO1_ILLEGAL_PROTOCOL);
    else
        simco1_answer(transit,
                      simco1_named_group(transit) ? SIMCO1_NO_SUCH_BINDING : SIMCO1_NO_SUCH_GROUP);
}

static void remove_whatever_differs(struct transit *transit)
{
    if (!request_of(transit)->timeout)
        simco1_replace_reply(transit, SIMCO1_BINDING_REMOVED);
}

static void map_ipv4(struct ip_address *address)
{
    if (address->version == IP_V4 && address->bytes[0])
        address->bytes[0] = 100;
}

/* These two make a firewall translate IPv4. */
static void report_ipv4_mapped(struct transit *transit)
{
    message_of(transit)->box_type = SIMCO1_BOX_NATFW;
    if (simco1_is_grant(transit))
        map_ipv4(&simco1_outside_set(transit)->address);
}

static void forward_ipv4_mapped(struct pinhole *pinhole, int64_t value)
{
    (void)value;
    map_ipv4(&pinhole->at[A2_OUTSIDE].address);
}

static void give_ipv4_set(struct transit *transit)
{
    report_ipv4_mapped(transit);
    if (!simco1_is_grant(transit))
        return;
    struct ip_address *address = &simco1_outside_set(transit)->address;
    if (address->version == IP_V6)
        *address = (struct ip_address){IP_V4, {192, 0, 2, address->bytes[15]}};
}

static void hide_inside_set(struct transit *transit)
{
    message_of(transit)->sets[0] = (struct simco1_set){0};
}

static void delay_by_seconds(struct transit *transit)
{
    transit->connection->relay.delayed.quality.delay = transit->value * SECOND;
    hook_delay(transit);
}

static void keep_closed_connection(struct transit *transit)
{
    const struct fault_connection *connection = transit->connection;
    if (transit->decoding == SIMCO1_DECODED && !connection->open &&
        (!connection->last_sent || connection->last_sent == SIMCO1_AUTHENTICATION_FAILED))
        simco1_answer(transit, SIMCO1_CLOSED);
}

/* A new reservation for any port gets `value` before anything else is looked at. */
static void refuse_any_port_first(struct transit *transit)
{
    const struct simco1_message *request = message_of(transit);
    bool has_fields = transit->decoding == SIMCO1_DECODED ||
                      (simco1_errors_of(transit).field == SIMCO1_IN_ADDRESS && request->timeout);
    if (transit->connection->open && has_fields && !request->sets[0].port &&
        simco1_id_is_zero(&request->bid))
        simco1_answer(transit, (uint16_t)transit->value);
}

static void ignore_nosp_of_wildcard(struct transit *transit)
{
    if (simco1_is_served(transit) && !message_of(transit)->sets[0].port)
        message_of(transit)->nosp = 1;
}

const struct deviation simco1_ruling_variants[] = {
    VARIANT("220-ok", "close gets \"220 Ok\"", .box = "napt",
            ON_MESSAGE(SIMCO1_CLOSED, as_in_example)),
    VARIANT("one-wildcard-field", "222 has three capabilities", .box = "napt",
            ON_MESSAGE(SIMCO1_OPENED, as_in_example)),
    VARIANT("challenge-in-421", "The challenge comes in a 421", .box = "secure",
            ON_MESSAGE(SIMCO1_CHALLENGE, as_in_example)),
    VARIANT("231-for-removal", "A removed group gets 231", .box = "napt",
            ON_MESSAGE(SIMCO1_GROUP_REMOVED, as_in_example)),
    VARIANT("231-with-zero", "A removed group gets 231 with timeout 0", .box = "napt",
            RECODE(ANY_TYPE, SIMCO1_GROUP_REMOVED, SIMCO1_GROUP_GRANTED)),
    VARIANT("242-without-gid", "242 has no GID", .box = "napt",
            ON_MESSAGE(SIMCO1_BOUND, as_in_example)),
    VARIANT("removal-without-bid", "BID 0 with timeout 0 removes the binding with those parameters",
            .box = "firewall", ON_REQUEST(SIMCO1_BIND, remove_by_parameters)),
    VARIANT("503", "530 is sent as 503", .box = "napt",
            ON_MESSAGE(SIMCO1_GROUP_ENDED, as_in_example)),
    VARIANT("other-parity", "The port of example (c) is mapped to an even one", .box = "napt-only",
            ON_REQUEST(ANY_TYPE, flip_parity), .value = 16175),
    VARIANT("241-for-refresh", "A refreshed binding gets 241", .box = "napt",
            ON_MESSAGE(SIMCO1_BOUND, refresh_with_241)),
    VARIANT("241-for-no-time", "A new resv with timeout 0 gets 241", .box = "napt",
            .request = SIMCO1_RESV, ON_MESSAGE(SIMCO1_BINDING_REMOVED, reserve_with_zero_timeout)),
    VARIANT("zero-address", "The wildcard is 0.0.0.0", .box = "firewall",
            ON_MESSAGE(SIMCO1_BOUND, simco1_replace), TEXTS(" 0 0 ", " 0.0.0.0 0 ")),
    VARIANT("small-numbers", "A number past 31 bits is a syntax error", .box = "napt",
            ON_REQUEST(ANY_TYPE, refuse_oversized)),
    VARIANT("any-spacing", "Extra white space is ignored", .box = "napt",
            ON_REQUEST(ANY_TYPE, ignore_spaces)),
    VARIANT("version-is-410", "Another version is a syntax error", .box = "napt",
            ON_REQUEST(SIMCO1_OPEN, call_version_malformed)),
    VARIANT("411-before-open", "A request outside a session gets 411", .box = "napt",
            ON_REQUEST(SIMCO1_GROUP, refuse_without_session)),
    VARIANT("421-closes", "Every 421 ends the connection", .box = "napt",
            ON_MESSAGE(SIMCO1_AUTHENTICATION_FAILED, hook_close)),
    VARIANT("no-sides", "A firewall opens between two external hosts", .box = "firewall",
            ON_REQUEST(SIMCO1_BIND, grant_between_externals)),
    VARIANT("first-set-repeats", "242 begins with the request's internal set", .box = "napt",
            ON_MESSAGE(SIMCO1_BOUND, repeat_internal_set)),
    VARIANT("ipv4-set-for-ipv6", "A binding between IPv6 hosts gets an IPv4 external set",
            .box = "firewall", ON_MESSAGE(ANY_TYPE, give_ipv4_set),
            .on_pinhole = forward_ipv4_mapped),
    VARIANT("445-for-removal", "bind with timeout 0 for a reservation gets 445", .box = "napt",
            ON_REQUEST(SIMCO1_BIND, removal_is_change)),
    VARIANT("protocol-is-443", "An unknown protocol gets 443", .box = "napt",
            ON_REQUEST(SIMCO1_BIND, refuse_unknown_protocol)),
    VARIANT("denied-only-talks", "An agent that is not allowed gets a session, and nothing in it",
            .box = "napt", CHANGE_ROLE(ROLE_DENIED, ROLE_MONITOR)),
    VARIANT("address-is-410", "An address with a part above 255 is a syntax error", .box = "napt",
            ON_REQUEST(ANY_TYPE, call_address_malformed)),
    VARIANT("checks-first", "A bind's parameters are checked before its GID and BID", .box = "napt",
            ON_REQUEST(SIMCO1_BIND, check_before_identifiers)),
    VARIANT("protocol-checked-late", "A bind's GID and BID are checked before its protocol is read",
            .box = "napt", ON_REQUEST(SIMCO1_BIND, leave_protocol_to_check)),
    VARIANT("removal-unchecked", "A removal with other parameters gets 243", .box = "napt",
            ON_MESSAGE(SIMCO1_MODIFIED, remove_whatever_differs)),
    VARIANT("routed-ipv6", "IPv4 is translated, and IPv6 only filtered", .box = "firewall",
            ON_MESSAGE(ANY_TYPE, report_ipv4_mapped), .on_pinhole = forward_ipv4_mapped),
    VARIANT("no-inside-set", "A NAT-PT reports the wildcard as its inside set", .box = "nat-pt",
            ON_MESSAGE(SIMCO1_BOUND, hide_inside_set)),
    VARIANT("540-seconds-late", "540 comes 6 s after the binding has expired", .box = "napt",
            ON_MESSAGE(SIMCO1_BINDING_ENDED, delay_by_seconds), .value = 6),
    VARIANT("closed-stays", "close in state CLOSED leaves the connection established",
            .box = "napt", ON_REQUEST(SIMCO1_CLOSE, keep_closed_connection)),
    VARIANT("port-checked-first", "A resv for any port gets 444, whatever else is wrong",
            .box = "napt", ON_REQUEST(SIMCO1_RESV, refuse_any_port_first),
            .value = SIMCO1_ILLEGAL_PORT),
    VARIANT("policy-checked-first", "A resv for any port gets 441, whatever else is wrong",
            .box = "napt", ON_REQUEST(SIMCO1_RESV, refuse_any_port_first),
            .value = SIMCO1_BINDING_REFUSED),
    VARIANT("wildcard-without-nosp", "The NOSP of a resv for any port is ignored",
            .box = "firewall", ON_REQUEST(SIMCO1_RESV, ignore_nosp_of_wildcard)),
    {0},
};
