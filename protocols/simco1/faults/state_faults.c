/* Faults in the identifiers and state machines of groups and bindings (5.3, 5.4). */
#include "protocols/simco1/faults/hooks.h"

static void repeat_gid(struct transit *transit)
{
    struct simco1_message *first = saved_message(transit);
    if (!first->type)
        *first = *message_of(transit);
    if (simco1_id_is_zero(&request_of(transit)->gid))
        message_of(transit)->gid = first->gid;
}

static void number_in_group(struct transit *transit)
{
    uint64_t members = 0;
    LIST_EACH (const struct rule, member, simco1_named_group(transit)->members, of_group)
        members++;
    message_of(transit)->bid = simco1_id_of(members + (uint64_t)transit->value);
}

static void swap_ids(struct transit *transit)
{
    struct simco1_id gid = message_of(transit)->gid;
    message_of(transit)->gid = message_of(transit)->bid;
    message_of(transit)->bid = gid;
}

static void only_pretend_removal(struct transit *transit)
{
    bool of_group = message_of(transit)->type == SIMCO1_GROUP;
    if (simco1_is_served(transit) && !message_of(transit)->timeout)
        simco1_answer(transit, of_group ? SIMCO1_GROUP_REMOVED : SIMCO1_BINDING_REMOVED);
}

/* With the code `value`. */
static void refuse_refresh(struct transit *transit)
{
    const struct rule *rule = simco1_named_rule(transit);
    bool named = message_of(transit)->type == SIMCO1_GROUP
                     ? simco1_named_group(transit) != NULL
                     : rule && rule->pinhole.action == RULE_ENABLE;
    if (simco1_is_served(transit) && named && message_of(transit)->timeout)
        simco1_answer(transit, (uint16_t)transit->value);
}

static void refuse_completion(struct transit *transit)
{
    const struct rule *rule = simco1_named_rule(transit);
    if (rule && rule->pinhole.action == RULE_RESERVE)
        simco1_answer(transit, SIMCO1_MODIFIED);
}

/* An unknown GID or BID is taken as 0. */
static void create_unknown(struct transit *transit)
{
    struct simco1_message *request = message_of(transit);
    if (simco1_is_served(transit) && request->type == SIMCO1_GROUP && !simco1_named_group(transit))
        request->gid = simco1_id_of(0);
    else if (simco1_is_served(transit) && !simco1_named_rule(transit))
        request->bid = simco1_id_of(0);
}

/* Members are still found after their group has gone. */
static void remember_member(struct transit *transit)
{
    struct simco1_message *member = saved_message(transit);
    if (message_of(transit)->type == SIMCO1_BOUND)
        *member = *message_of(transit);
    if (message_of(transit)->type == SIMCO1_NO_SUCH_BINDING &&
        simco1_id_equal(&member->bid, &request_of(transit)->bid) &&
        !simco1_id_equal(&member->gid, &request_of(transit)->gid))
        simco1_replace_reply(transit, SIMCO1_BINDING_REMOVED);
}

static void ignore_changes(struct transit *transit)
{
    const struct rule *rule = simco1_named_rule(transit);
    if (simco1_is_served(transit) && rule && rule->pinhole.action == RULE_ENABLE)
        simco1_put_flow(message_of(transit), &rule->pinhole.at[A0_INTERNAL],
                        &rule->pinhole.at[A3_EXTERNAL], rule->pinhole.direction);
}

static void refuse_and_keep(struct transit *transit)
{
    struct simco1_message request = *message_of(transit);
    ignore_changes(transit);
    if (!simco1_set_equal(&request.sets[0], &message_of(transit)->sets[0]))
        simco1_answer(transit, SIMCO1_MODIFIED);
}

static void remove_siblings(struct transit *transit)
{
    const struct group *group = simco1_named_group(transit);
    if (group && !simco1_id_is_zero(&request_of(transit)->bid))
        LIST_EACH (struct rule, member, group->members, of_group)
            rule_set_end(member, 0);
}

static void remove_despite_surplus(struct transit *transit)
{
    struct group *group = simco1_named_group(transit);
    if (group && transit->decoding == SIMCO1_MALFORMED && !message_of(transit)->timeout)
        group_free(group);
}

static void remove_for_stranger(struct transit *transit)
{
    struct rule *rule = simco1_is_served(transit) ? simco1_named_rule(transit) : NULL;
    if (!rule || rule->owner == transit->session->identity)
        return;
    rule_free(rule);
    simco1_answer(transit, SIMCO1_MODIFIED);
}

static void truncate_gid(struct transit *transit)
{
    struct simco1_id *gid = &message_of(transit)->gid;
    if (simco1_is_served(transit) && (uint16_t)simco1_id_low(gid))
        *gid = simco1_id_of((uint16_t)simco1_id_low(gid));
}

static void refuse_reservation_refresh(struct transit *transit)
{
    struct rule *rule = simco1_is_served(transit) ? simco1_named_rule(transit) : NULL;
    if (!rule || rule->pinhole.action != RULE_RESERVE || !message_of(transit)->timeout)
        return;
    rule_free(rule);
    simco1_answer(transit, SIMCO1_BINDING_REFUSED);
}

const struct deviation simco1_state_faults[] = {
    FAULT("same-gid", "identifiers", "Every group gets one GID",
          ON_MESSAGE(SIMCO1_GROUP_GRANTED, repeat_gid)),
    FAULT("bids-per-group", "identifiers", "BIDs are counted anew in each group",
          ON_MESSAGE(SIMCO1_RESERVED, number_in_group)),
    FAULT("bid-zero", "identifiers", "BIDs start at 0",
          ON_MESSAGE(SIMCO1_RESERVED, number_in_group), .value = -1),
    FAULT("ids-swapped", "identifiers", "243 has the BID before the GID",
          ON_MESSAGE(SIMCO1_BINDING_REMOVED, swap_ids)),
    FAULT("no-groups-is-441", "group-create", "A refused group gets 441",
          RECODE(ANY_TYPE, SIMCO1_GROUP_REFUSED, SIMCO1_BINDING_REFUSED)),
    FAULT("group-refresh-refused", "group-refresh", "A group cannot be extended",
          ON_REQUEST(SIMCO1_GROUP, refuse_refresh), .value = SIMCO1_GROUP_REFUSED),
    FAULT("group-stays", "group-remove", "233 is sent and the group stays",
          ON_REQUEST(SIMCO1_GROUP, only_pretend_removal)),
    FAULT("members-stay", "members-removed", "A BID outlives its group",
          ON_MESSAGE(ANY_TYPE, remember_member)),
    FAULT("unknown-gid-created", "unknown-group", "An unknown GID makes a new group",
          ON_REQUEST(SIMCO1_GROUP, create_unknown)),
    FAULT("unknown-gid-is-440", "unknown-group", "A bind in an unknown group gets 440",
          RECODE(SIMCO1_BIND, SIMCO1_NO_SUCH_GROUP, SIMCO1_NO_SUCH_BINDING)),
    FAULT("unknown-bid-created", "unknown-binding", "An unknown BID makes a new binding",
          ON_REQUEST(SIMCO1_BIND, create_unknown)),
    FAULT("resv-is-242", "reserve", "resv gets 242",
          RECODE(ANY_TYPE, SIMCO1_RESERVED, SIMCO1_BOUND)),
    FAULT("bind-is-241", "bind", "A new binding gets 241",
          RECODE(ANY_TYPE, SIMCO1_BOUND, SIMCO1_RESERVED)),
    FAULT("full-is-431", "bind", "A refused binding gets 431",
          RECODE(ANY_TYPE, SIMCO1_BINDING_REFUSED, SIMCO1_GROUP_REFUSED)),
    FAULT("completion-is-change", "complete", "Completing a reservation gets 445",
          ON_REQUEST(SIMCO1_BIND, refuse_completion)),
    FAULT("refresh-collides", "refresh", "A refresh gets 444, as if its port were taken",
          ON_REQUEST(SIMCO1_BIND, refuse_refresh), .value = SIMCO1_ILLEGAL_PORT),
    FAULT("silent-removal", "refresh", "An existing binding gets 440, without an earlier 540",
          ON_REQUEST(SIMCO1_BIND, refuse_refresh), .value = SIMCO1_NO_SUCH_BINDING),
    FAULT("binding-stays", "remove", "243 is sent and the binding stays",
          ON_REQUEST(SIMCO1_BIND, only_pretend_removal)),
    FAULT("changes-ignored", "modification", "A refresh's parameters are not compared",
          ON_REQUEST(SIMCO1_BIND, ignore_changes)),
    FAULT("445-keeps-binding", "failure-removes", "A binding outlives its 445",
          ON_REQUEST(SIMCO1_BIND, refuse_and_keep)),
    FAULT("resv-on-binding-is-445", "resv-on-binding", "resv for a full binding gets 445",
          RECODE(SIMCO1_RESV, SIMCO1_ILLEGAL_REQUEST, SIMCO1_MODIFIED)),
    FAULT("change-is-441", "modification", "A refresh with other parameters gets 441",
          RECODE(ANY_TYPE, SIMCO1_MODIFIED, SIMCO1_BINDING_REFUSED)),
    FAULT("removal-takes-siblings", "refresh", "Removing a binding empties its group",
          ON_MESSAGE(SIMCO1_BINDING_REMOVED, remove_siblings)),
    FAULT("refresh-is-441", "refresh", "An unchanged refresh of a full binding gets 441",
          ON_REQUEST(SIMCO1_BIND, refuse_refresh), .value = SIMCO1_BINDING_REFUSED),
    FAULT("410-and-removed", "refresh", "A malformed removal of a group gets 410, and works",
          ON_REQUEST(SIMCO1_GROUP, remove_despite_surplus)),
    FAULT("stranger-gets-445", "refresh", "A stranger's bind gets 445, and removes the binding",
          ON_REQUEST(SIMCO1_BIND, remove_for_stranger)),
    FAULT("gid-16-bits", "large-numbers", "A GID is looked up by its low 16 bits",
          ON_REQUEST(SIMCO1_GROUP, truncate_gid)),
    FAULT("reservation-refresh-is-441", "refresh", "A reservation can never be extended",
          ON_REQUEST(SIMCO1_RESV, refuse_reservation_refresh)),
    {0},
};
