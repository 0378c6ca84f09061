#include "protocols/simco1/oracle/rule_table.h"

#include <stdlib.h>

/* How much longer than the tolerances a 540 is waited for, until one is known to be missing. */
#define PATIENCE_FOR_540 (10 * SECOND)

static struct simco1_oracle *oracle_of(const struct simco1_record *record)
{
    return record->rule.scope->oracle;
}

static const struct tolerances *tolerances_of(const struct simco1_record *record)
{
    return &oracle_of(record)->profile->tolerances;
}

/* Searches all scopes if `scope` is NULL. */
static struct simco1_record *latest(const struct simco1_oracle *oracle,
                                    const struct oracle_scope *scope, bool is_group,
                                    const struct simco1_id *id)
{
    struct simco1_record *found = NULL;
    HASH_EACH_MATCH (node, &oracle->records, simco1_id_low(id)) {
        struct simco1_record *record = CONTAINER_OF(node, struct simco1_record, rule.by_pid);
        if (record->rule.is_group == is_group && simco1_id_equal(&record->id, id) &&
            (!scope || record->rule.scope == scope) &&
            (!found || record->rule.created > found->rule.created))
            found = record;
    }
    return found;
}

struct simco1_record *simco1_find(const struct oracle_scope *scope, bool is_group,
                                  const struct simco1_id *id)
{
    return simco1_id_is_zero(id) ? NULL : latest(scope->oracle, scope, is_group, id);
}

struct simco1_record *simco1_find_anywhere(const struct simco1_oracle *oracle, bool is_group,
                                           const struct simco1_id *id)
{
    return latest(oracle, NULL, is_group, id);
}

bool simco1_may_have_expired(const struct simco1_record *record)
{
    return simco1_now(oracle_of(record)) >=
               record->rule.earliest_end - tolerances_of(record)->lifetime ||
           (record->group && simco1_may_have_expired(record->group));
}

bool simco1_is_in_doubt(const struct simco1_record *record)
{
    return record->rule.doubtful || record->announced || simco1_may_have_expired(record) ||
           (record->group && simco1_is_in_doubt(record->group));
}

enum simco1_presence simco1_presence(const struct simco1_record *record,
                                     const struct simco1_judging *judging)
{
    sim_time sent_at = judging->request->sent_at;
    if (!record)
        return ABSENT;
    if (record->rule.end != RULE_LIVES) {
        bool unaware = record->ended_on != judging->connection && sent_at < record->gone_at;
        return unaware || !record->rule.current ? MAYBE_PRESENT : ABSENT;
    }
    if (sent_at > record->rule.latest_end + tolerances_of(record)->lifetime)
        return ABSENT;
    /* Nothing says that one session can reach another's groups (ruling 111). */
    return simco1_is_in_doubt(record) || record->creator != judging->connection ? MAYBE_PRESENT
                                                                                : PRESENT;
}

enum simco1_requirement simco1_end_requirement(const struct simco1_record *record)
{
    if (record->rule.end != RULE_LIVES)
        return record->end_requirement;
    if (record->rule.doubtful)
        return REQ_ORPHANS_EXPIRE;
    return record->group ? REQ_BINDING_EXPIRY : REQ_GROUP_EXPIRY;
}

void simco1_defer(struct oracle_scope *scope, struct simco1_record *record, struct finding *finding)
{
    deferred_add(sizeof(struct deferred), scope, &record->rule, finding,
                 simco1_now(scope->oracle) + tolerances_of(record)->notification);
}

void simco1_withdraw_deferred(const struct simco1_record *record)
{
    LIST_EACH (struct deferred, deferred, record->rule.deferred, of_rule)
        deferred_withdraw(deferred);
    LIST_EACH (const struct simco1_record, member, record->members, of_group)
        simco1_withdraw_deferred(member);
}

void simco1_end(struct simco1_record *record, enum rule_end end, enum simco1_requirement by,
                const struct simco1_connection *on)
{
    struct simco1_oracle *oracle = oracle_of(record);
    if (record->rule.end != RULE_LIVES)
        return;
    record->rule.end = end;
    record->end_requirement = by;
    record->ended_on = on;
    /* If no reply gives the time, the box may announce the end first and remove afterwards. */
    record->gone_at = simco1_now(oracle) + (on ? 0 : tolerances_of(record)->lifetime);
    if (end == RULE_EXPIRED)
        record->gone_at =
            MIN_OF(record->gone_at, record->rule.latest_end + tolerances_of(record)->lifetime);
    timer_cancel(oracle->scheduler, &record->rule.expiry);
    simco1_withdraw_deferred(record);
    LIST_EACH (struct simco1_record, member, record->members, of_group)
        simco1_end(member, end, by == REQ_END_REMOVES ? by : REQ_MEMBERS_REMOVED, on);
    oracle_progressed(record->rule.scope);
}

/* A binding that may have gone with its group needs no 540 (ruling 120). */
static bool needs_540(const struct simco1_record *record)
{
    const struct simco1_record *group = record->group;
    return group && !record->announced && !record->rule.doubtful && !group->announced &&
           !group->rule.doubtful && record->creator->phase == PHASE_OPEN &&
           record->rule.latest_end + tolerances_of(record)->lifetime <
               group->rule.earliest_end - tolerances_of(record)->lifetime;
}

static void report_missing_540(const struct simco1_record *record)
{
    /* A box may notify only one of an agent's sessions, so repeat this alone (ruling 161). */
    if (record->announced_elsewhere) {
        simco1_freedom(record->rule.scope, (struct span){0},
                       "the 540 went to a session of another scenario");
        return;
    }
    struct finding *finding =
        finding_new(FINDING_VIOLATION, simco1_requirement_id(REQ_BINDING_EXPIRY),
                    "the timeout of binding %s ran out, and no 540 came", record->id.digits);
    finding->acceptable = text_format("540 %s", record->id.digits);
    finding->received = memory_copy_text("nothing");
    oracle_of(record)->omits_540 = true;
    oracle_report(record->rule.scope, finding);
}

static bool waits_longer(const struct simco1_record *record)
{
    const struct simco1_oracle *oracle = oracle_of(record);
    return !record->overdue && !record->announced_elsewhere && !oracle->omits_540 &&
           !oracle->profile->has_notification_tolerance;
}

static void on_overdue(struct timer *timer)
{
    struct simco1_record *record = CONTAINER_OF(timer, struct simco1_record, rule.expiry);
    if (needs_540(record) && waits_longer(record)) {
        record->overdue = true;
        timer_start(oracle_of(record)->scheduler, timer,
                    simco1_now(oracle_of(record)) + PATIENCE_FOR_540);
        oracle_progressed(record->rule.scope);
        return;
    }
    if (needs_540(record))
        report_missing_540(record);
    simco1_end(record, RULE_EXPIRED, simco1_end_requirement(record), NULL);
    oracle_rule_ended(&record->rule);
}

void simco1_prolong(struct simco1_record *record, sim_time end)
{
    struct known_rule *rule = &record->rule;
    rule->latest_end = MAX_OF(rule->latest_end, end);
    sim_time overdue = rule->latest_end + tolerances_of(record)->lifetime + MILLISECOND;
    timer_start(oracle_of(record)->scheduler, &rule->expiry,
                overdue + (record->group ? tolerances_of(record)->notification : 0));
}

void simco1_renew(struct simco1_record *record, const struct simco1_judging *judging)
{
    struct known_rule *rule = &record->rule;
    rule->end = RULE_LIVES; /* even if it should have ended, so that the run removes it */
    rule->requested = judging->request->message.timeout;
    rule->granted = judging->reply.timeout;
    rule->earliest_end = judging->request->sent_at + rule->granted * SECOND;
    if (!simco1_is_raced(record))
        rule->latest_end = 0;
    else if (record->group)
        rule->latest_end = MAX_OF(rule->latest_end, record->group->rule.latest_end);
    rule->doubtful |= simco1_is_raced(record);
    simco1_prolong(record, simco1_now(oracle_of(record)) + rule->granted * SECOND);
}

static void displace(struct simco1_record *old, const struct simco1_judging *judging)
{
    old->rule.current = false;
    if (old->rule.end != RULE_LIVES)
        return;
    simco1_detect_race(judging, old);
    simco1_detect_race(judging, old->group);
    if (simco1_is_in_doubt(old))
        simco1_end(old, RULE_ENDED_EARLY, REQ_IDENTIFIERS, NULL);
    else
        simco1_defer(judging->connection->scope, old,
                     simco1_finding(judging, REQ_IDENTIFIERS, 0,
                                    old->group ? "the BID is that of another active binding"
                                               : "the GID is that of another active group"));
}

struct simco1_record *simco1_add_record(const struct simco1_judging *judging,
                                        struct simco1_record *group)
{
    struct simco1_connection *connection = judging->connection;
    const struct simco1_id *id = group ? &judging->reply.bid : &judging->reply.gid;
    if (!simco1_require(judging, REQ_IDENTIFIERS, !simco1_id_is_zero(id),
                        "0 is never assigned as an identifier"))
        return NULL;
    if (simco1_id_is_truncated(id)) {
        simco1_freedom(connection->scope, judging->frame,
                       "the identifier has more than the 40 digits that simcolab keeps");
        return NULL;
    }
    struct simco1_record *old = latest(connection->oracle, NULL, !group, id);
    if (old)
        displace(old, judging);
    struct simco1_record *record = memory_new(sizeof(*record));
    *record = (struct simco1_record){.id = *id,
                                     .group = group,
                                     .creator = connection,
                                     .created_at = simco1_now(connection->oracle)};
    simco1_id_print(&record->id_text, id);
    record->rule = (struct known_rule){.pid = simco1_id_low(id),
                                       .gid = simco1_id_low(group ? &group->id : id),
                                       .pid_text = buffer_text(&record->id_text),
                                       .gid_text = buffer_text(&(group ? group : record)->id_text),
                                       .owner = connection->role,
                                       .is_group = !group,
                                       .earliest_end = judging->request->sent_at +
                                                       judging->reply.timeout * SECOND,
                                       .scope = connection->scope,
                                       .created = ++connection->oracle->records_created,
                                       .current = true,
                                       .expiry.fire = on_overdue};
    /* No search can find the old one any more, and a box may reuse one identifier without end. */
    if (old && old->rule.scope == connection->scope) {
        hash_remove(&connection->oracle->records, &old->rule.by_pid);
        old->unindexed = true;
    }
    number_set_add(&connection->oracle->assigned[!group], record->rule.pid);
    hash_insert(&connection->oracle->records, &record->rule.by_pid, record->rule.pid);
    list_append(&connection->scope->rules, &record->rule.of_scope);
    list_append(&connection->records, &record->of_creator);
    if (group)
        list_append(&group->members, &record->of_group);
    /* A request for the previous record with this identifier may have met this one. */
    if (old && old->raced && old->gone_at >= judging->request->sent_at) {
        record->raced = true;
        record->rule.latest_end = old->rule.latest_end;
    }
    simco1_detect_race(judging, record);
    return record;
}

void simco1_forget_records(struct oracle_scope *scope)
{
    struct simco1_oracle *oracle = scope->oracle;
    LIST_EACH (struct simco1_record, record, scope->rules, rule.of_scope)
        simco1_withdraw_deferred(record);
    LIST_EACH (struct deferred, deferred, scope->deferred, of_scope)
        deferred_withdraw(deferred);
    LIST_EACH (struct simco1_record, record, scope->rules, rule.of_scope) {
        timer_cancel(oracle->scheduler, &record->rule.expiry);
        if (!record->unindexed)
            hash_remove(&oracle->records, &record->rule.by_pid);
        buffer_free(&record->id_text);
        free(record);
    }
    scope->rules = (struct list){0};
}
