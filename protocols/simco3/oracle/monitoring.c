/* Compares status and list replies with the rule table (RFC 4540 8.6, 8.7). */
#include <inttypes.h>
#include <stdlib.h>

#include "protocols/simco3/oracle/deferred.h"
#include "protocols/simco3/oracle/notifications.h"
#include "protocols/simco3/oracle/overlap.h"
#include "protocols/simco3/oracle/replies.h"
#include "protocols/simco3/oracle/rule_table.h"

static void judge_repeated(struct judging *judging, const struct simco3_rule *rule,
                           enum location place)
{
    const struct simco3_message *reply = &judging->message;
    bool granted = place == A1_INSIDE || place == A2_OUTSIDE;
    simco3_check_tuple(judging, REQ_STATUS_VALUES,
                       simco3_has(reply, (enum simco3_field)place) &&
                           tuple_identical(&reply->tuples[place], &rule->known.at[place]) &&
                           reply->locations[place] ==
                               (granted ? rule->granted_locations[place] : place),
                       place, &rule->known.at[place]);
}

static void judge_inside(struct judging *judging, const struct simco3_rule *rule)
{
    const struct simco3_message *reply = &judging->message;
    const struct tuple *external = &rule->known.at[A3_EXTERNAL];
    bool present = simco3_has(reply, SIMCO3_INSIDE);
    bool traditional =
        rule->known.action == RULE_ENABLE && judging->connection->capabilities.nat &&
        (!rule->known.has_inside || simco3_tuples_equivalent(&rule->known.at[A1_INSIDE], external));
    bool across_versions = rule->known.at[A0_INTERNAL].address.version != external->address.version;
    if (traditional && !present)
        simco3_note(judging, REQ_STATUS_VALUES, 8, "of a traditional NAT has no inside tuple");
    else if (traditional && !across_versions)
        simco3_check_tuple(judging, REQ_STATUS_VALUES,
                           simco3_tuples_equivalent(&reply->tuples[A1_INSIDE], external) &&
                               (reply->locations[A1_INSIDE] == A1_INSIDE ||
                                reply->locations[A1_INSIDE] == A3_EXTERNAL),
                           A1_INSIDE, external);
    else if (rule->known.has_inside)
        judge_repeated(judging, rule, A1_INSIDE);
    else if (!traditional)
        check(judging, REQ_STATUS_VALUES, !present, "have no inside tuple, like the PRR reply");
}

static void judge_remaining(struct judging *judging, const struct simco3_rule *rule)
{
    sim_time tolerance = judging->oracle->tolerances.lifetime;
    sim_time least = rule->known.earliest_end - oracle_now(judging->oracle) - tolerance;
    sim_time most = rule->known.latest_end - judging->transaction->sent_at + tolerance;
    sim_time reported = judging->message.lifetime * SECOND;
    /* A held ARE may say that the middlebox itself has changed the lifetime. */
    if (simco3_ares_show_use(judging->oracle, rule->known.pid))
        return;
    check(judging, REQ_STATUS_LIFETIME, reported >= least && reported <= most,
          "report a remaining lifetime from %" PRId64 " to %" PRId64,
          (MAX_OF(least, 0) + SECOND - 1) / SECOND, most / SECOND);
}

/* The middlebox chooses the owner's name, but it must use one name for one agent. */
static void judge_owner(struct judging *judging, struct simco3_rule *rule)
{
    struct span owner = judging->message.owner;
    uint64_t name = hash_bytes(0, owner.data, owner.size) | 1;
    LIST_EACH (struct simco3_rule, other, rule->known.scope->rules, known.of_scope) {
        bool same = other->owner_name == name;
        if (!other->owner_name)
            continue;
        if (other == rule)
            check(judging, REQ_STATUS_OWNER, same, "name the same owner as before");
        else if (other->group && other->group == rule->group && other->known.end == RULE_LIVES)
            check(judging, REQ_GROUP_ONE_OWNER, same,
                  "name the same owner as for pid %" PRIu32 " of the same group", other->known.pid);
        else if (other->known.owner_unsure || rule->known.owner_unsure)
            continue;
        else if (other->creator == rule->creator)
            check(judging, REQ_STATUS_OWNER, same, "name the same owner as for pid %" PRIu32,
                  other->known.pid);
        else if (may_access(other->known.owner, rule) == NO ||
                 may_access(rule->known.owner, other) == NO)
            check(judging, REQ_STATUS_OWNER, !same,
                  "name another owner than for pid %" PRIu32 ", which is another agent's",
                  other->known.pid);
    }
    rule->owner_name = name;
}

void simco3_judge_status(struct judging *judging)
{
    const struct simco3_message *reply = &judging->message;
    struct simco3_rule *rule = judging->transaction->rule;
    uint32_t pid = judging->transaction->request.pid;
    check(judging, REQ_STATUS_VALUES, reply->pid == pid, "have the requested pid %" PRIu32, pid);
    if (!rule || !simco3_rule_steady(rule, judging->transaction))
        return;
    oracle_exercised(judging->connection->scope, REQ_STATUS_TYPE);
    oracle_exercised(judging->connection->scope, REQ_RULE_PERSISTS);
    if (rule->refused > rule->changed)
        oracle_exercised(judging->connection->scope, REQ_REFUSAL_CHANGES_NOTHING);
    rule->confirmed = judging->transaction->sent;
    if (rule->known.action != RULE_DISABLE) {
        check(judging, REQ_STATUS_VALUES, reply->gid == rule->known.gid, "have gid %" PRIu32,
              rule->known.gid);
        judge_repeated(judging, rule, A2_OUTSIDE);
        judge_inside(judging, rule);
    }
    if (rule->known.action != RULE_RESERVE) {
        judge_repeated(judging, rule, A0_INTERNAL);
        judge_repeated(judging, rule, A3_EXTERNAL);
    }
    if (rule->known.action == RULE_ENABLE)
        check(judging, REQ_STATUS_VALUES,
              reply->enable.parity == rule->known.enable.parity &&
                  reply->enable.direction == rule->known.enable.direction,
              "repeat the requested parity %u and direction %u", rule->known.enable.parity,
              rule->known.enable.direction);
    judge_remaining(judging, rule);
    judge_owner(judging, rule);
}

static int compare_pids(const void *a, const void *b)
{
    uint32_t first = *(const uint32_t *)a;
    uint32_t second = *(const uint32_t *)b;
    return (first > second) - (first < second);
}

static void judge_listing(struct judging *judging, struct simco3_rule *rule, bool listed)
{
    enum truth present = simco3_rule_present(rule, judging->transaction);
    enum truth access = may_access(judging->connection->role, rule);
    if (present == NO && access == YES && !simco3_ares_show_use(judging->oracle, rule->known.pid)) {
        check(judging, rule_end_requirement(rule), !listed,
              "leave out pid %" PRIu32 ", which has ended", rule->known.pid);
    } else if (present != YES || access == MAYBE) {
        return;
    } else if (access == NO) {
        judging->dependency = judging->oracle->rules_requested ? rule : NULL;
        check(judging, REQ_LIST_ACCESS, !listed,
              "leave out pid %" PRIu32 ", which is another agent's", rule->known.pid);
        judging->dependency = NULL;
    } else if (listed) {
        oracle_exercised(judging->connection->scope, REQ_LIST_COMPLETE);
        rule->confirmed = MAX_OF(rule->confirmed, judging->transaction->sent);
    } else if (rule->known.action == RULE_DISABLE) {
        simco3_note(judging, REQ_LIST_COMPLETE, 23, "leaves out disable rules");
    } else {
        bool full = simco3_list_count(&judging->message) == SIMCO3_MAX_LISTED;
        simco3_defer(judging, rule,
                     simco3_violation(judging, full ? REQ_LIST_TOO_BIG : REQ_LIST_COMPLETE,
                                      "the list leaves out pid %" PRIu32
                                      ", and no ARE says that it has ended",
                                      rule->known.pid));
    }
}

/*
 * Another client of the same agent may make rules at any time, so one longer list proves nothing.
 * It does not make just as many as were refused several times in a row.
 */
static void judge_growth(struct judging *judging, size_t count)
{
    enum { CONCLUSIVE_LISTS = 3 };
    struct oracle_connection *connection = judging->connection;
    uint64_t refused = connection->refused_since_list;
    connection->refused_since_list = 0;
    if (!refused || !connection->has_listed || judging->oracle->rules_requested ||
        judging->oracle->rules_seen - connection->seen_when_listed != refused)
        return;
    bool grew = count == connection->listed_count + refused;
    connection->lists_with_refused = grew ? connection->lists_with_refused + 1 : 0;
    check(judging, REQ_REFUSAL_CHANGES_NOTHING, connection->lists_with_refused < CONCLUSIVE_LISTS,
          "not grow by one rule for each request that was refused");
}

void simco3_judge_list(struct judging *judging)
{
    struct oracle_connection *connection = judging->connection;
    size_t count = simco3_list_count(&judging->message);
    uint32_t *pids = memory_new(count * sizeof(*pids));
    for (size_t i = 0; i < count; i++)
        pids[i] = simco3_list_get(&judging->message, i);
    qsort(pids, count, sizeof(*pids), compare_pids);
    for (size_t i = 1; i < count; i++)
        if (pids[i] == pids[i - 1] &&
            !check(judging, REQ_LIST_COMPLETE, false, "list pid %" PRIu32 " once", pids[i]))
            break;
    LIST_EACH (struct simco3_rule, rule, connection->scope->rules, known.of_scope)
        judge_listing(judging, rule,
                      bsearch(&rule->known.pid, pids, count, sizeof(*pids), compare_pids));
    free(pids);
    judge_growth(judging, count);
    connection->oracle->had_short_list[connection->role] |= count < LISTED_IN_SMALLEST_SEGMENT / 2;
    connection->has_listed = true;
    connection->listed_count = count;
    connection->seen_when_listed = judging->transaction->rules_seen;
}
