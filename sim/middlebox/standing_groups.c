/* Groups that are made by themselves, may be empty, and bound their members' time. */
#include <stdlib.h>

#include "sim/middlebox/rules.h"

void group_free(struct group *group)
{
    LIST_EACH (struct rule, member, group->members, of_group)
        rule_free(member);
    timer_cancel(group->engine->scheduler, &group->expiry);
    hash_remove(&group->engine->groups, &group->node);
    list_remove(&group->owner->standing_groups, &group->of_owner);
    free(group);
}

/* The group's timer starts first, so members that last as long end with it, unannounced. */
void group_set_end(struct group *group, sim_time end)
{
    struct scheduler *scheduler = group->engine->scheduler;
    group->end = end;
    timer_start(scheduler, &group->expiry, end);
    LIST_EACH (struct rule, member, group->members, of_group)
        rule_set_end(member, end);
    if (end <= scheduler->now)
        group_free(group);
}

static void expire(struct timer *timer)
{
    struct group *group = CONTAINER_OF(timer, struct group, expiry);
    group_tell(group->engine, group, 0, NULL);
    group_set_end(group, 0);
}

enum midcom_status engine_open_group(struct engine_session *session, uint32_t *lifetime,
                                     struct group **made)
{
    struct engine *engine = session->engine;
    if (session->identity->role == ROLE_MONITOR)
        return MIDCOM_NOT_AUTHORIZED;
    if (engine->groups.count >= engine->box->max_rules)
        return MIDCOM_NO_RESOURCES;
    struct group *group = *made = memory_new(sizeof(*group));
    *group = (struct group){.owner = session->identity, .engine = engine, .expiry.fire = expire};
    hash_insert(&engine->groups, &group->node, rules_unused_gid(engine));
    list_append(&group->owner->standing_groups, &group->of_owner);
    *lifetime = MIN_OF(*lifetime, engine->box->capabilities.max_lifetime);
    group_set_end(group, engine->scheduler->now + *lifetime * SECOND);
    return MIDCOM_OK;
}
