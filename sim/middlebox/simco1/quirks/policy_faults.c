/* Faults in groups and bindings (5.3, 5.4), and those in forwarding that SIMCO 3.0 has not. */
#include "sim/middlebox/simco1/quirks/hooks.h"
#include "sim/wire/packet.h"

static void repeat_gid(struct simco1_passage *passage)
{
    struct simco1_message *first = &passage->layer->remembered;
    if (!first->type)
        *first = passage->message;
    if (simco1_id_is_zero(&passage->request->gid))
        passage->message.gid = first->gid;
}

static void number_in_group(struct simco1_passage *passage)
{
    uint64_t members = 0;
    LIST_EACH (const struct rule, member, simco1_named_group(passage)->members, of_group)
        members++;
    passage->message.bid = simco1_id_of(members + (uint64_t)passage->value);
}

static void swap_ids(struct simco1_passage *passage)
{
    struct simco1_id gid = passage->message.gid;
    passage->message.gid = passage->message.bid;
    passage->message.bid = gid;
}

static void round_up(struct simco1_passage *passage)
{
    passage->message.timeout = MAX_OF(passage->message.timeout, (uint32_t)passage->value);
}

static void announce_less(struct simco1_passage *passage)
{
    passage->message.timeout = (uint32_t)passage->value;
}

static void ignore_group_timeout(struct simco1_passage *passage)
{
    passage->message.timeout =
        MIN_OF(passage->request->timeout, passage->layer->engine->box->capabilities.max_lifetime);
}

/* For a request that names an existing group or binding if `value`, else for one that does not. */
static bool names_as_wanted(const struct simco1_passage *passage,
                            const struct simco1_message *asked)
{
    return simco1_id_is_zero(asked->type == SIMCO1_GROUP ? &asked->gid : &asked->bid) ==
           !passage->value;
}

static void zero_means_default(struct simco1_passage *passage)
{
    if (simco1_is_served(passage) && !passage->message.timeout &&
        names_as_wanted(passage, &passage->message))
        passage->message.timeout = 60;
}

static void only_pretend_removal(struct simco1_passage *passage)
{
    bool of_group = passage->message.type == SIMCO1_GROUP;
    if (simco1_is_served(passage) && !passage->message.timeout)
        simco1_answer(passage, of_group ? SIMCO1_GROUP_REMOVED : SIMCO1_BINDING_REMOVED);
}

/* With the code `value`. */
static void refuse_refresh(struct simco1_passage *passage)
{
    const struct rule *rule = simco1_named_rule(passage);
    bool named = passage->message.type == SIMCO1_GROUP
                     ? simco1_named_group(passage) != NULL
                     : rule && rule->pinhole.action == RULE_ENABLE;
    if (simco1_is_served(passage) && named && passage->message.timeout)
        simco1_answer(passage, (uint16_t)passage->value);
}

static void refuse_completion(struct simco1_passage *passage)
{
    const struct rule *rule = simco1_named_rule(passage);
    if (rule && rule->pinhole.action == RULE_RESERVE)
        simco1_answer(passage, SIMCO1_MODIFIED);
}

static void never_expire(struct simco1_passage *passage)
{
    if (passage->message.type == SIMCO1_BOUND)
        rule_set_end(simco1_named_rule(passage), TIME_NEVER);
    else
        group_set_end(simco1_named_group(passage), simco1_in_seconds(passage->layer, 3600));
}

/* It is answered as granted, and nothing changes. */
static void pretend_group_refresh(struct simco1_passage *passage)
{
    if (simco1_is_served(passage) && simco1_named_group(passage) && passage->message.timeout)
        simco1_answer(passage, SIMCO1_GROUP_GRANTED);
}

/* The first binding of a group keeps the timer that it started with. */
static void keep_first_timer(struct simco1_passage *passage)
{
    struct rule *rule = simco1_named_rule(passage);
    struct simco1_message *first = &passage->layer->remembered;
    if (simco1_id_is_zero(&passage->request->bid) && !first->type)
        *first = passage->message;
    else if (simco1_id_equal(&first->bid, &passage->message.bid))
        rule_set_end(rule, simco1_in_seconds(passage->layer, first->timeout));
}

/* Whatever is unknown is taken as 0. */
static void create_unknown(struct simco1_passage *passage)
{
    struct simco1_message *request = &passage->message;
    if (simco1_is_served(passage) && request->type == SIMCO1_GROUP && !simco1_named_group(passage))
        request->gid = simco1_id_of(0);
    else if (simco1_is_served(passage) && !simco1_named_rule(passage))
        request->bid = simco1_id_of(0);
}

/* Members are still found after their group has gone. */
static void remember_member(struct simco1_passage *passage)
{
    struct simco1_message *member = &passage->layer->remembered;
    if (passage->message.type == SIMCO1_BOUND)
        *member = passage->message;
    if (passage->message.type == SIMCO1_NO_SUCH_BINDING &&
        simco1_id_equal(&member->bid, &passage->request->bid) &&
        !simco1_id_equal(&member->gid, &passage->request->gid)) {
        passage->message = *passage->request;
        passage->message.type = SIMCO1_BINDING_REMOVED;
    }
}

static void wrap_octets(struct simco1_passage *passage)
{
    for (size_t i = 0; i < 2; i++)
        passage->message.sets[i].impossible = false;
}

static void wrap_ports(struct simco1_passage *passage)
{
    for (size_t i = 0; i < 2; i++)
        passage->message.sets[i].port &= UINT16_MAX;
}

static void raise_nosp(struct simco1_passage *passage)
{
    passage->message.nosp += simco1_is_served(passage) && !passage->message.nosp;
}

static void deny_wildcards(struct simco1_passage *passage)
{
    *(passage->value ? &passage->message.port_wildcard : &passage->message.address_wildcard) =
        false;
}

static void ignore_changes(struct simco1_passage *passage)
{
    const struct rule *rule = simco1_named_rule(passage);
    if (simco1_is_served(passage) && rule && rule->pinhole.action == RULE_ENABLE)
        simco1_put_flow(&passage->message, &rule->pinhole.at[A0_INTERNAL],
                        &rule->pinhole.at[A3_EXTERNAL], rule->pinhole.direction);
}

static void refuse_and_keep(struct simco1_passage *passage)
{
    struct simco1_message request = passage->message;
    ignore_changes(passage);
    if (!simco1_set_equal(&request.sets[0], &passage->message.sets[0]))
        simco1_answer(passage, SIMCO1_MODIFIED);
}

static void swap_sets(struct simco1_passage *passage)
{
    struct simco1_set first = passage->message.sets[0];
    passage->message.sets[0] = passage->message.sets[1];
    passage->message.sets[1] = first;
}

static void echo_request(struct simco1_passage *passage)
{
    for (size_t i = 0; i < 2; i++)
        passage->message.sets[i] = passage->request->sets[i];
}

static void report_one_port(struct simco1_passage *passage)
{
    passage->message.nosp = 1;
}

static void move_on_completion(struct simco1_passage *passage)
{
    if (!simco1_id_is_zero(&passage->request->bid))
        simco1_outside_set(passage)->port += 2;
}

static void hand_out_first_set(struct simco1_passage *passage)
{
    if (!passage->layer->remembered.type)
        passage->layer->remembered = passage->message;
    passage->message.sets[0] = passage->layer->remembered.sets[0];
}

static struct packet_fate drop_tcp_answers(struct dataplane *dataplane, struct ingress ingress,
                                           struct buffer *bytes)
{
    struct packet packet;
    struct packet_fate fate = dataplane_forward(dataplane, ingress, bytes);
    if (packet_parse(buffer_span(bytes), &packet) == PACKET_PARSED &&
        packet.protocol == PROTOCOL_TCP && packet.tcp_flags == (TCP_SYN | TCP_ACK))
        fate.fate = FATE_NO_RULE;
    return fate;
}

static void take_wildcard_literally(struct pinhole *pinhole, int64_t value)
{
    struct tuple *external = &pinhole->at[A3_EXTERNAL];
    (void)value;
    external->prefix_length = ip_bits(external->address.version);
}

const struct simco1_quirk simco1_policy_faults[] = {
    FAULT("same-gid", "identifiers", "Every group gets one GID", AFTER(GROUP_GRANTED, repeat_gid)),
    FAULT("bids-per-group", "identifiers", "BIDs are counted anew in each group",
          AFTER(RESERVED, number_in_group)),
    FAULT("bid-zero", "identifiers", "BIDs start at 0", AFTER(RESERVED, number_in_group),
          VALUE(-1)),
    FAULT("ids-swapped", "identifiers", "243 has the BID before the GID",
          AFTER(BINDING_REMOVED, swap_ids)),
    FAULT("least-group-timeout", "timeout", "A group gets at least 30 s",
          AFTER(GROUP_GRANTED, round_up), VALUE(30)),
    FAULT("least-binding-timeout", "timeout", "A binding gets at least 30 s",
          AFTER(BOUND, round_up), VALUE(30)),
    FAULT("beyond-max-timeout", "max-timeout", "MAX_TO is less than what is granted",
          AFTER(OPENED, announce_less), VALUE(600)),
    FAULT("binding-outlasts-group", "group-cap", "A binding's timeout ignores its group's",
          AFTER(BOUND, ignore_group_timeout)),
    FAULT("group-for-no-time", "zero-timeout", "A new group with timeout 0 gets a default",
          BEFORE(GROUP, zero_means_default)),
    FAULT("binding-for-no-time", "zero-timeout", "A new binding with timeout 0 gets a default",
          BEFORE(BIND, zero_means_default)),
    FAULT("no-groups-is-441", "group-create", "A group that cannot be had gets 441",
          RECODED(GROUP_REFUSED, BINDING_REFUSED)),
    FAULT("group-refresh-refused", "group-refresh", "A group cannot be extended",
          BEFORE(GROUP, refuse_refresh), VALUE(SIMCO1_GROUP_REFUSED)),
    FAULT("group-refresh-ignored", "members-follow", "A group's new timeout is only reported",
          BEFORE(GROUP, pretend_group_refresh)),
    FAULT("group-stays", "group-remove", "233 is sent and the group stays",
          BEFORE(GROUP, only_pretend_removal)),
    FAULT("group-never-expires", "group-expiry", "Groups do not expire",
          AFTER(GROUP_GRANTED, never_expire)),
    FAULT("members-stay", "members-removed", "A BID outlives its group",
          .on_reply = remember_member),
    FAULT("unknown-gid-created", "unknown-group", "An unknown GID makes a new group",
          BEFORE(GROUP, create_unknown)),
    FAULT("unknown-gid-is-440", "unknown-group", "A bind in an unknown group gets 440", ASKED(BIND),
          RECODED(NO_SUCH_GROUP, NO_SUCH_BINDING)),
    FAULT("unknown-bid-created", "unknown-binding", "An unknown BID makes a new binding",
          BEFORE(BIND, create_unknown)),
    FAULT("octets-wrap", "address-check", "The parts of an address are taken modulo 256",
          BEFORE(BIND, wrap_octets)),
    FAULT("address-is-444", "address-check", "An illegal address gets 444",
          RECODED(ILLEGAL_ADDRESS, ILLEGAL_PORT)),
    FAULT("ports-wrap", "port-check", "A port is taken modulo 65536", BEFORE(BIND, wrap_ports)),
    FAULT("port-is-441", "port-check", "An illegal port gets 441",
          RECODED(ILLEGAL_PORT, BINDING_REFUSED)),
    FAULT("port-is-442", "port-check", "An illegal port is blamed on the address",
          RECODED(ILLEGAL_PORT, ILLEGAL_ADDRESS)),
    FAULT("nosp-zero", "nosp-check", "NOSP 0 counts as 1", BEFORE(BIND, raise_nosp)),
    FAULT("nosp-is-445", "nosp-check", "An illegal NOSP gets 445", RECODED(ILLEGAL_NOSP, MODIFIED)),
    FAULT("hidden-address-wildcard", "wildcards", "AWC is NO, and any address is granted",
          AFTER(OPENED, deny_wildcards)),
    FAULT("hidden-port-wildcard", "wildcards", "PWC is NO, and any port is granted",
          AFTER(OPENED, deny_wildcards), VALUE(true)),
    FAULT("resv-is-242", "reserve", "resv gets 242", RECODED(RESERVED, BOUND)),
    FAULT("bind-is-241", "bind", "A new binding gets 241", RECODED(BOUND, RESERVED)),
    FAULT("full-is-431", "bind", "A binding that cannot be had gets 431",
          RECODED(BINDING_REFUSED, GROUP_REFUSED)),
    FAULT("completion-is-change", "complete", "Completing a reservation gets 445",
          BEFORE(BIND, refuse_completion)),
    FAULT("refresh-collides", "refresh", "A refresh finds its own port taken",
          BEFORE(BIND, refuse_refresh), VALUE(SIMCO1_ILLEGAL_PORT)),
    FAULT("silent-removal", "refresh", "A living binding is unknown, and no 540 has said so",
          BEFORE(BIND, refuse_refresh), VALUE(SIMCO1_NO_SUCH_BINDING)),
    FAULT("refresh-ignored", "refresh-holds", "A binding's new timeout is only reported",
          AFTER(BOUND, keep_first_timer)),
    FAULT("removal-refreshes", "remove", "Timeout 0 extends a binding",
          BEFORE(BIND, zero_means_default), VALUE(true)),
    FAULT("binding-stays", "remove", "243 is sent and the binding stays",
          BEFORE(BIND, only_pretend_removal)),
    FAULT("changes-ignored", "modification", "A refresh's parameters are not compared",
          BEFORE(BIND, ignore_changes)),
    FAULT("445-keeps-binding", "failure-removes", "A binding outlives its 445",
          BEFORE(BIND, refuse_and_keep)),
    FAULT("resv-on-binding-is-445", "resv-on-binding", "resv for a full binding gets 445",
          ASKED(RESV), RECODED(ILLEGAL_REQUEST, MODIFIED)),
    FAULT("no-540", "binding-expiry", "Bindings expire unannounced",
          AFTER(BINDING_ENDED, simco1_drop)),
    FAULT("binding-never-expires", "binding-expiry", "A binding lasts as long as its group",
          AFTER(BOUND, never_expire)),
    FAULT("firewall-echoes", "firewall-set", "242 repeats source and destination",
          AFTER(BOUND, echo_request), ON_BOX("firewall")),
    FAULT("sets-swapped", "nat-set", "242 has the external set first", AFTER(BOUND, swap_sets),
          ON_BOX("napt")),
    FAULT("nat-echoes", "nat-set", "241 repeats the internal set", AFTER(RESERVED, echo_request),
          ON_BOX("napt")),
    FAULT("one-port-only", "nat-set", "NOSP is always reported as 1",
          AFTER(RESERVED, report_one_port), ON_BOX("napt")),
    FAULT("mapping-moves", "stable-set", "A bind maps anew what was reserved",
          AFTER(BOUND, move_on_completion), ON_BOX("napt")),
    FAULT("shared-reservation", "distinct-sets", "All reservations get one external set",
          AFTER(RESERVED, hand_out_first_set), ON_BOX("napt")),
    FAULT("tcp-one-way", "tcp-both-ways", "The answer to a SYN is dropped",
          .quirk.on_packet = drop_tcp_answers),
    FAULT("literal-wildcard", "wildcard-matching", "The address 0 matches only 0.0.0.0",
          .quirk.on_pinhole = take_wildcard_literally),
    {{0}},
};
