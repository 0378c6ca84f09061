/* Identifiers and lifetimes in replies that create or change a rule (RFC 4540 8.2 to 8.8). */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "protocols/simco3/codec/diagnose.h"
#include "protocols/simco3/oracle/deferred.h"
#include "protocols/simco3/oracle/mappings.h"
#include "protocols/simco3/oracle/overlap.h"
#include "protocols/simco3/oracle/pid_reuse.h"
#include "protocols/simco3/oracle/replies.h"
#include "protocols/simco3/oracle/rule_table.h"

static void judge_lifetime(struct judging *judging)
{
    uint32_t limit = MIN_OF(judging->transaction->request.lifetime,
                            judging->connection->capabilities.max_lifetime);
    uint32_t granted = judging->message.lifetime;
    if (granted > limit && __builtin_bswap32(granted) <= limit)
        judging->hint = simco3_little_endian_hint;
    check(judging, REQ_LIFETIME_BOUNDS, granted >= 1 && granted <= limit,
          "grant a lifetime from 1 to %" PRIu32, limit);
}

void simco3_judge_lifetime_change(struct judging *judging)
{
    const struct transaction *transaction = judging->transaction;
    struct simco3_rule *rule = transaction->rule;
    bool deleted = judging->message.type == SIMCO3_PRD_REPLY;
    if (!deleted && transaction->request.lifetime)
        judge_lifetime(judging);
    if (rule && deleted)
        simco3_rule_end(rule, RULE_DELETED, transaction);
    else if (rule && judging->message.lifetime)
        simco3_rule_grant(rule, transaction, judging->message.lifetime, REQ_ARE_ON_CHANGE);
}

static void judge_new_identifiers(struct judging *judging)
{
    const struct transaction *transaction = judging->transaction;
    const struct simco3_message *reply = &judging->message;
    struct simco3_rule *latest = simco3_find_rule(judging->oracle, reply->pid);
    /* In whichever order the requests were processed, both rules cannot have the PID. */
    if (latest && latest->known.end == RULE_LIVES && !latest->known.doubtful &&
        !rule_may_have_expired(latest))
        simco3_defer(judging, latest,
                     simco3_violation(judging, REQ_PID_UNIQUE, "pid %" PRIu32 " is already in use",
                                      reply->pid));
    else if (judging->oracle->enabled.table.count)
        oracle_exercised(judging->connection->scope, REQ_PID_UNIQUE);
    if (reply->type == SIMCO3_PDR_REPLY)
        return;
    if (simco3_has(&transaction->request, SIMCO3_GID)) {
        check(judging, REQ_GROUP_JOIN, reply->gid == transaction->request.gid,
              "have the requested gid %" PRIu32, transaction->request.gid);
        return;
    }
    const struct known_group *group = simco3_find_group(judging->oracle, reply->gid);
    struct simco3_rule *member = NULL;
    if (group && simco3_group_present(group, transaction, &member) == YES &&
        !simco3_pid_is_ambiguous(judging->oracle, reply->pid))
        simco3_defer(judging, member,
                     simco3_violation(judging, REQ_GROUP_NEW, "gid %" PRIu32 " is not a new group",
                                      reply->gid));
    else if (judging->oracle->groups.count)
        oracle_exercised(judging->connection->scope, REQ_GROUP_NEW);
}

/* Copies what request and reply say about the rule. */
static void describe(struct simco3_rule *rule, const struct judging *judging)
{
    const struct simco3_message *request = &judging->transaction->request;
    const struct simco3_message *reply = &judging->message;
    rule->known.action = RULE_ENABLE;
    if (reply->type != SIMCO3_PER_REPLY)
        rule->known.action = reply->type == SIMCO3_PRR_REPLY ? RULE_RESERVE : RULE_DISABLE;
    rule->known.enable = request->enable;
    if (rule->known.action == RULE_RESERVE) {
        rule->was_reserved = true;
        rule->reserved_range = request->reserve.range;
    }
    rule->known.has_inside = simco3_has(reply, SIMCO3_INSIDE);
    rule->known.at[A0_INTERNAL] = request->tuples[A0_INTERNAL];
    rule->known.at[A1_INSIDE] = reply->tuples[A1_INSIDE];
    rule->known.at[A2_OUTSIDE] = reply->tuples[A2_OUTSIDE];
    rule->known.at[A3_EXTERNAL] = request->tuples[A3_EXTERNAL];
    memcpy(rule->granted_locations, reply->locations, sizeof(rule->granted_locations));
}

static void end_conflicting_rules(const struct judging *judging,
                                  const struct simco3_rule *disabling)
{
    rule_list candidates =
        simco3_rules_by_endpoints(judging->oracle, RULE_ENABLE, disabling->known.at);
    VECTOR_EACH (struct simco3_rule *, rule, candidates) {
        enum truth meets = simco3_flows_meet((*rule)->known.at, disabling->known.at);
        if (meets == YES && (*rule)->changed < judging->transaction->sent)
            simco3_rule_end(*rule, RULE_OVERRULED, judging->transaction);
        else if (meets != NO)
            (*rule)->known.doubtful = true;
    }
    free(candidates.items);
}

static struct simco3_rule *enable_reservation(struct judging *judging, bool well_formed)
{
    struct simco3_rule *rule = judging->transaction->rule;
    const struct simco3_message *reply = &judging->message;
    if (well_formed && !rule->known.doubtful && rule->known.end == RULE_LIVES) {
        check(judging, REQ_PEA_KEEPS_IDENTIFIERS,
              reply->pid == rule->known.pid && reply->gid == rule->known.gid,
              "keep the reservation's pid %" PRIu32 " and gid %" PRIu32, rule->known.pid,
              rule->known.gid);
        if (rule->known.action == RULE_RESERVE)
            simco3_judge_enabled_tuples(judging, rule);
        else if (rule->known.current)
            check(judging, REQ_ATOMIC_REQUESTS, false,
                  "not enable a reservation for the second time");
    }
    if (reply->pid != rule->known.pid || rule->known.end != RULE_LIVES) {
        rule->known.doubtful = true;
        return NULL;
    }
    simco3_rule_unindex(rule);
    describe(rule, judging);
    simco3_rule_index(rule);
    if (rule->known.owner != judging->connection->role) {
        rule->known.owner_unsure = true;
        rule->owner_name = 0;
    }
    return rule;
}

static struct simco3_rule *add_rule(struct judging *judging)
{
    const struct simco3_message *request = &judging->transaction->request;
    const struct simco3_message *reply = &judging->message;
    struct simco3_rule granted = {.known = {.pid = reply->pid, .gid = reply->gid}};
    bool joins = simco3_has(request, SIMCO3_GID) && request->gid == reply->gid;
    describe(&granted, judging);
    struct known_group *group = joins ? simco3_find_group(judging->oracle, reply->gid) : NULL;
    struct simco3_rule *rule = simco3_rule_add(judging->transaction, &granted, group);
    /* The run did not make this group, so it has other members. */
    if (joins && !group && rule->group)
        rule->group->hidden_since = judging->transaction->sent;
    if (rule->known.owner_unsure)
        simco3_note(judging, REQ_GROUP_ONE_OWNER, 26, "adds a rule to another agent's group");
    return rule;
}

void simco3_judge_grant(struct judging *judging, bool well_formed)
{
    const struct transaction *transaction = judging->transaction;
    const struct simco3_message *reply = &judging->message;
    bool after_reservation = transaction->request.type == SIMCO3_PEA;
    struct simco3_rule *rule = NULL;
    if (!simco3_has(reply, SIMCO3_PID))
        return;
    if (well_formed)
        judge_lifetime(judging);
    struct simco3_rule *earlier =
        after_reservation ? NULL : simco3_find_rule(judging->oracle, reply->pid);
    bool ambiguous = !after_reservation && simco3_reuse_is_ambiguous(judging);
    if (ambiguous && earlier)
        earlier->known.doubtful = true;
    if (after_reservation && transaction->rule) {
        rule = enable_reservation(judging, well_formed);
        if (!rule && reply->pid == transaction->rule->known.pid)
            return; /* the reservation had ended, and this is another agent's rule */
    } else if (well_formed && !after_reservation) {
        judge_new_identifiers(judging);
        if (reply->type == SIMCO3_PRR_REPLY)
            simco3_judge_reserved_tuples(judging);
        if (reply->type == SIMCO3_PER_REPLY)
            simco3_judge_enabled_tuples(judging, NULL);
    }
    if (!rule)
        rule = add_rule(judging);
    judging->exchange.rule = &rule->known;
    rule->known.doubtful |= !well_formed || ambiguous;
    if (earlier)
        simco3_reuse_reconsider(earlier, rule, transaction);
    /* The conflicting rules end first, because the new rule may have the PID of one of them. */
    if (rule->known.action == RULE_DISABLE)
        end_conflicting_rules(judging, rule);
    /* A rule that was granted wrongly is recorded too, so that the run removes it. */
    simco3_rule_grant(rule, transaction,
                      reply->lifetime ? reply->lifetime : MAX_OF(transaction->request.lifetime, 1U),
                      after_reservation ? REQ_ARE_ON_CHANGE : REQ_ARE_ON_CREATE);
    if (rule->known.action != RULE_DISABLE && !rule->known.doubtful &&
        judging->connection->capabilities.nat)
        simco3_judge_mappings(judging, rule);
}
