#include "sim/middlebox/rules.h"

#include <stdlib.h>

bool identity_may_access(const struct identity *identity, const struct identity *owner)
{
    return identity == owner || identity->role == ROLE_ADMIN;
}

struct rule *rules_find(const struct engine *engine, uint32_t pid)
{
    struct hash_node *node = hash_find(&engine->rules, pid);
    return node ? CONTAINER_OF(node, struct rule, by_id) : NULL;
}

struct group *rules_find_group(const struct engine *engine, uint32_t gid)
{
    struct hash_node *node = hash_find(&engine->groups, gid);
    return node ? CONTAINER_OF(node, struct group, node) : NULL;
}

static uint32_t insert_with_unused_id(struct hash_table *table, struct hash_node *node,
                                      uint32_t *next)
{
    while (hash_find(table, *next))
        (*next)++;
    hash_insert(table, node, *next);
    return (*next)++;
}

static void expire(struct timer *timer)
{
    rule_set_lifetime(CONTAINER_OF(timer, struct rule, expiry), 0, NULL);
}

struct rule *rules_add(struct engine_session *creator, const struct rule *draft)
{
    struct engine *engine = creator->engine;
    struct rule *rule = memory_new(sizeof(*rule));
    *rule = *draft;
    rule->engine = engine;
    rule->owner = creator->identity;
    rule->expiry.fire = expire;
    rule->pinhole.id = insert_with_unused_id(&engine->rules, &rule->by_id, &engine->next_pid);
    list_append(&rule->owner->rules, &rule->of_owner);
    if (!rule->group && rule->pinhole.action != RULE_DISABLE) {
        rule->group = memory_new(sizeof(*rule->group));
        rule->group->owner = rule->owner;
        insert_with_unused_id(&engine->groups, &rule->group->node, &engine->next_gid);
    }
    if (rule->group)
        list_append(&rule->group->members, &rule->of_group);
    rule_install(rule);
    return rule;
}

static struct flow_index *index_of(const struct rule *rule)
{
    if (rule->pinhole.action == RULE_RESERVE)
        return NULL;
    return rule->pinhole.action == RULE_ENABLE ? &rule->engine->enabled : &rule->engine->disabled;
}

void rule_install(struct rule *rule)
{
    const struct tuple *at = rule->pinhole.at;
    if (index_of(rule))
        flow_index_insert(index_of(rule), &rule->by_endpoints, &at[A0_INTERNAL], &at[A3_EXTERNAL]);
    rule->engine->sink->install(rule->engine->sink, &rule->pinhole);
}

void rule_uninstall(struct rule *rule)
{
    const struct tuple *at = rule->pinhole.at;
    if (index_of(rule))
        flow_index_remove(index_of(rule), &rule->by_endpoints, &at[A0_INTERNAL], &at[A3_EXTERNAL]);
    rule->engine->sink->remove(rule->engine->sink, &rule->pinhole);
}

void rule_free(struct rule *rule)
{
    struct engine *engine = rule->engine;
    rule_uninstall(rule);
    timer_cancel(engine->scheduler, &rule->expiry);
    nat_release(&engine->nat, rule->bindings[SIDE_INSIDE]);
    nat_release(&engine->nat, rule->bindings[SIDE_OUTSIDE]);
    hash_remove(&engine->rules, &rule->by_id);
    list_remove(&rule->owner->rules, &rule->of_owner);
    if (rule->group) {
        list_remove(&rule->group->members, &rule->of_group);
        if (!rule->group->members.first) {
            hash_remove(&engine->groups, &rule->group->node);
            free(rule->group);
        }
    }
    free(rule);
}

static void notify_all(const struct list *sessions, const struct engine_session *requester,
                       uint32_t pid, uint32_t lifetime)
{
    LIST_EACH (struct engine_session, session, *sessions, node)
        if (session != requester)
            session->notify(session, pid, lifetime);
}

void rule_set_lifetime(struct rule *rule, uint32_t lifetime, const struct engine_session *requester)
{
    struct engine *engine = rule->engine;
    notify_all(&rule->owner->sessions, requester, rule->pinhole.id, lifetime);
    notify_all(&engine->admin_sessions, requester, rule->pinhole.id, lifetime);
    if (lifetime)
        timer_start(engine->scheduler, &rule->expiry, engine->scheduler->now + lifetime * SECOND);
    else
        rule_free(rule);
}

uint32_t rule_remaining(const struct rule *rule)
{
    const struct scheduler *scheduler = rule->engine->scheduler;
    sim_time left = timer_due(scheduler, &rule->expiry) - scheduler->now;
    return left > 0 ? (uint32_t)((left + SECOND - 1) / SECOND) : 1;
}

struct overlap_search {
    const struct tuple *internal, *external;
    rule_vector *found;
};

static void collect_overlapping(struct hash_node *node, void *context)
{
    struct overlap_search *search = context;
    struct rule *rule = CONTAINER_OF(node, struct rule, by_endpoints);
    if (tuple_overlaps(&rule->pinhole.at[A0_INTERNAL], search->internal) &&
        tuple_overlaps(&rule->pinhole.at[A3_EXTERNAL], search->external))
        *VECTOR_PUSH(*search->found) = rule;
}

void rules_overlapping(const struct flow_index *index, const struct tuple *internal,
                       const struct tuple *external, rule_vector *found)
{
    struct overlap_search search = {internal, external, found};
    flow_index_search(index, internal, external, collect_overlapping, &search);
}
