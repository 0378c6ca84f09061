/* Faults in timeouts and expiry (5.3, 5.4). */
#include "protocols/simco1/faults/hooks.h"

static void round_up(struct transit *transit)
{
    message_of(transit)->timeout = MAX_OF(message_of(transit)->timeout, (uint32_t)transit->value);
}

static void ignore_group_timeout(struct transit *transit)
{
    message_of(transit)->timeout =
        MIN_OF(request_of(transit)->timeout, transit->engine->box->capabilities.max_lifetime);
}

/* For a request that names an existing group or binding if `value`, else for one that does not. */
static bool names_as_wanted(const struct transit *transit, const struct simco1_message *asked)
{
    return simco1_id_is_zero(asked->type == SIMCO1_GROUP ? &asked->gid : &asked->bid) ==
           !transit->value;
}

static void zero_means_default(struct transit *transit)
{
    if (simco1_is_served(transit) && !message_of(transit)->timeout &&
        names_as_wanted(transit, message_of(transit)))
        message_of(transit)->timeout = 60;
}

static void never_expire(struct transit *transit)
{
    if (message_of(transit)->type == SIMCO1_BOUND)
        rule_set_end(simco1_named_rule(transit), TIME_NEVER);
    else
        group_set_end(simco1_named_group(transit), simco1_in_seconds(transit->layer, 3600));
}

/* It is answered as granted, and nothing changes. */
static void pretend_group_refresh(struct transit *transit)
{
    if (simco1_is_served(transit) && simco1_named_group(transit) && message_of(transit)->timeout)
        simco1_answer(transit, SIMCO1_GROUP_GRANTED);
}

/* The first binding of a group keeps the timer that it started with. */
static void keep_first_timer(struct transit *transit)
{
    struct rule *rule = simco1_named_rule(transit);
    struct simco1_message *first = saved_message(transit);
    if (simco1_id_is_zero(&request_of(transit)->bid) && !first->type)
        *first = *message_of(transit);
    else if (simco1_id_equal(&first->bid, &message_of(transit)->bid))
        rule_set_end(rule, simco1_in_seconds(transit->layer, first->timeout));
}

/* Whether the reply is the 242 that follows a 241 for its BID. */
static bool completes(struct transit *transit)
{
    struct simco1_message *last = saved_message(transit);
    bool follows = last->type == SIMCO1_RESERVED && message_of(transit)->type == SIMCO1_BOUND &&
                   simco1_id_equal(&last->bid, &message_of(transit)->bid);
    if (message_of(transit)->type == SIMCO1_RESERVED)
        *last = *message_of(transit);
    else if (follows)
        last->type = 0;
    return follows;
}

static void complete_without_cap(struct transit *transit)
{
    if (completes(transit))
        ignore_group_timeout(transit);
}

static void keep_reservation_timer(struct transit *transit)
{
    if (completes(transit))
        rule_set_end(simco1_named_rule(transit),
                     simco1_in_seconds(transit->layer, saved_message(transit)->timeout));
}

static void restart_group_timer(struct transit *transit)
{
    struct simco1_message *granted = saved_message(transit);
    if (message_of(transit)->type == SIMCO1_GROUP_GRANTED &&
        simco1_id_is_zero(&request_of(transit)->gid))
        *granted = *message_of(transit);
    else if (simco1_is_grant(transit) && simco1_id_equal(&granted->gid, &message_of(transit)->gid))
        group_set_end(simco1_named_group(transit),
                      simco1_in_seconds(transit->layer, granted->timeout));
}

static void run_slowly(struct transit *transit)
{
    rule_set_end(simco1_named_rule(transit),
                 simco1_in_seconds(transit->layer, (int64_t)message_of(transit)->timeout * 3 / 2));
}

/* The other members end when the latest binding would have. */
static void renew_first_member_only(struct transit *transit)
{
    const struct group *group = simco1_named_group(transit);
    if (simco1_is_grant(transit))
        transit->layer->saved_time = simco1_named_rule(transit)->end;
    else if (group && message_of(transit)->type == SIMCO1_GROUP_GRANTED)
        LIST_EACH (struct rule, member, group->members, of_group)
            if (&member->of_group != group->members.first)
                rule_set_end(member, MIN_OF(member->end, transit->layer->saved_time));
}

static void name_next_group(struct transit *transit)
{
    message_of(transit)->gid = simco1_id_of(simco1_id_low(&message_of(transit)->gid) + UINT64_C(1));
}

const struct deviation simco1_timeout_faults[] = {
    FAULT("least-group-timeout", "timeout", "A group gets at least 30 s",
          ON_MESSAGE(SIMCO1_GROUP_GRANTED, round_up), .value = 30),
    FAULT("least-binding-timeout", "timeout", "A binding gets at least 30 s",
          ON_MESSAGE(SIMCO1_BOUND, round_up), .value = 30),
    FAULT("beyond-max-timeout", "max-timeout", "MAX_TO is less than what is granted",
          ON_MESSAGE(SIMCO1_OPENED, simco1_set_timeout), .value = 600),
    FAULT("binding-outlasts-group", "group-cap", "A binding's timeout ignores its group's",
          ON_MESSAGE(SIMCO1_BOUND, ignore_group_timeout)),
    FAULT("group-for-no-time", "zero-timeout", "A new group with timeout 0 gets a default",
          ON_REQUEST(SIMCO1_GROUP, zero_means_default)),
    FAULT("binding-for-no-time", "zero-timeout", "A new binding with timeout 0 gets a default",
          ON_REQUEST(SIMCO1_BIND, zero_means_default)),
    FAULT("group-refresh-ignored", "members-follow", "A group's new timeout is only reported",
          ON_REQUEST(SIMCO1_GROUP, pretend_group_refresh)),
    FAULT("group-never-expires", "group-expiry", "Groups do not expire",
          ON_MESSAGE(SIMCO1_GROUP_GRANTED, never_expire)),
    FAULT("refresh-ignored", "refresh-holds", "A binding's new timeout is only reported",
          ON_MESSAGE(SIMCO1_BOUND, keep_first_timer)),
    FAULT("removal-refreshes", "remove", "Timeout 0 extends a binding",
          ON_REQUEST(SIMCO1_BIND, zero_means_default), .value = true),
    FAULT("no-540", "binding-expiry", "Bindings expire without notification",
          ON_MESSAGE(SIMCO1_BINDING_ENDED, hook_drop)),
    FAULT("binding-never-expires", "binding-expiry", "A binding lasts as long as its group",
          ON_MESSAGE(SIMCO1_BOUND, never_expire)),
    FAULT("completion-outlasts-group", "group-cap",
          "A completed reservation ignores its group's timeout",
          ON_MESSAGE(ANY_TYPE, complete_without_cap)),
    FAULT("completion-keeps-timer", "refresh-holds",
          "A binding ends when its reservation would have",
          ON_MESSAGE(ANY_TYPE, keep_reservation_timer)),
    FAULT("binding-restarts-group", "group-expiry", "Each binding restarts its group's timer",
          ON_MESSAGE(ANY_TYPE, restart_group_timer)),
    FAULT("slow-timer", "binding-expiry", "A reservation lasts half as long again as was granted",
          ON_MESSAGE(SIMCO1_RESERVED, run_slowly)),
    FAULT("first-member-follows", "members-follow",
          "A group's new timeout reaches only its first member",
          ON_MESSAGE(ANY_TYPE, renew_first_member_only)),
    FAULT("530-for-next-group", "group-expiry", "530 names the GID plus one",
          ON_MESSAGE(SIMCO1_GROUP_ENDED, name_next_group)),
    {0},
};
