/*
 * Classifies the AREs that match no known event; see are_matching.h. Such an ARE is about a rule
 * of another agent, or reports a change that the middlebox made by itself, or is a violation.
 */
#include <inttypes.h>
#include <stdlib.h>

#include "protocols/simco3/oracle/are_matching.h"
#include "protocols/simco3/oracle/deferred.h"
#include "protocols/simco3/oracle/notifications.h"
#include "protocols/simco3/oracle/rule_table.h"
#include "protocols/simco3/protocol.h"

static struct finding *about(const struct held_are *are, enum finding_kind kind,
                             enum requirement requirement, const char *what)
{
    struct finding *finding = finding_new(kind, requirement_id(requirement),
                                          "an ARE for pid %" PRIu32 " %s", are->pid, what);
    finding_show_frame(finding, &simco3_protocol, buffer_span(&are->frame));
    if (kind == FINDING_VIOLATION && requirement != REQ_ARE_LIFETIME)
        finding->acceptable = memory_copy_text("no notification");
    return finding;
}

static struct refusal latest_refusal(const struct oracle_scope *scope)
{
    struct refusal latest = {0};
    LIST_EACH (struct oracle_connection, connection, scope->connections, of_scope)
        if (connection->refusal.number > latest.number)
            latest = connection->refusal;
    return latest;
}

/* The ARE is about a rule of another agent, unless it announces the one that was just refused. */
static void classify_foreign(const struct held_are *are)
{
    struct oracle *oracle = are->connection->oracle;
    struct oracle_scope *scope = are->connection->scope;
    oracle->rules_seen++;
    if (!oracle->refusals || (are->lifetime && are->lifetime != SENTINEL_LIFETIME))
        return;
    struct refusal refusal = latest_refusal(scope);
    if (!refusal.number || are->lifetime != refusal.lifetime || are->received < refusal.sent ||
        are->received_at > refusal.answered_at + oracle->tolerances.grace)
        return;
    /* These refusals come after the point at which 8.2.1 and 8.3.1 send the ARE. */
    uint16_t code = refusal.code;
    bool late = !are->lifetime ||
                (code >= SIMCO3_NO_ADDRESS_SPACE && code <= SIMCO3_CONFIGURATION_FAILED) ||
                code == SIMCO3_NAT_MODE_UNSUPPORTED || code == SIMCO3_NO_RESOURCES;
    struct finding *finding =
        !code ? about(are, FINDING_VIOLATION, refusal.if_unanswered,
                      "announces a rule whose request got no reply before its session ended")
              : about(are, late ? FINDING_NOTE : FINDING_VIOLATION, REQ_REFUSAL_CHANGES_NOTHING,
                      "announces a rule that was refused");
    finding->ruling = late ? 11 : 0;
    oracle_report(scope, finding);
}

static bool repeats_known_state(const struct held_are *are, const struct simco3_rule *rule)
{
    if (are->repeats)
        return true;
    if (rule->known.end != RULE_LIVES || !are->lifetime)
        return rule->known.end != RULE_LIVES && !are->lifetime;
    return lifetime_fits(rule->oracle, are->lifetime, rule->known.granted);
}

/* Returns a finding if this session should not have got the ARE, or else NULL. */
static struct finding *find_problem(const struct held_are *are, const struct simco3_rule *rule)
{
    struct oracle_connection *connection = are->connection;
    struct expected_are *expected = simco3_expected_find(connection, are->pid, NULL);
    if (connection->scope != rule->known.scope || rule->known.doubtful)
        return NULL;
    if (may_access(connection->role, rule) == NO)
        return about(are, FINDING_VIOLATION, REQ_ARE_ACCESS,
                     "went to an agent that has no access to the rule");
    /* A duplicate may have matched a later grant of that lifetime, whose own ARE is then left. */
    bool surplus =
        are->repeats || (connection->repeats_events && are->lifetime &&
                         lifetime_fits(connection->oracle, are->lifetime, rule->known.granted));
    if (expected && !surplus &&
        (expected->obligation == MANDATORY ||
         (expected->obligation == PREFERRED && are->lifetime))) {
        struct finding *finding =
            about(are, FINDING_VIOLATION, REQ_ARE_LIFETIME, "has the wrong lifetime");
        finding->acceptable =
            text_format("0x0403 ARE notification pid=%" PRIu32 " lifetime=%" PRIu32, expected->pid,
                        expected->lifetime);
        simco3_expected_free(connection, expected);
        return finding;
    }
    if (!repeats_known_state(are, rule)) {
        if (are->lifetime && rule->cut_off > rule->changed && rule->known.end == RULE_LIVES)
            return about(are, FINDING_VIOLATION, REQ_AST_AFTER_REPLIES,
                         "shows that a request was carried out, though AST came and no reply");
        if (are->lifetime && rule->refused > rule->changed && rule->known.end == RULE_LIVES)
            return about(are, FINDING_VIOLATION, REQ_REFUSAL_CHANGES_NOTHING,
                         "followed a request that was refused");
        return NULL;
    }
    if (!are->repeats && connection == rule->last_requester)
        return about(are, FINDING_VIOLATION, REQ_ARE_NOT_TO_REQUESTER,
                     "went to the session that made the request");
    struct finding *finding = about(are, FINDING_NOTE, REQ_ARE_LIFETIME, "came twice");
    finding->ruling = 33;
    return finding;
}

/* The middlebox itself changed or ended the rule, and this ARE is the first sign of that. */
static void apply_event(const struct held_are *are, struct simco3_rule *rule)
{
    struct oracle *oracle = rule->oracle;
    oracle->notifier = are->connection;
    if (are->lifetime) {
        /* After two equal AREs, this one may be left over from a change that an agent made. */
        rule->known.doubtful |= are->connection->repeats_events;
        simco3_rule_retime(rule, are->lifetime, are->received_at);
        simco3_ares_expect(rule, are->lifetime, REQ_ARE_ON_CHANGE, NULL);
        oracle_report(rule->known.scope, about(are, FINDING_FREEDOM, REQ_ARE_ON_CHANGE,
                                               "says that the middlebox changed the lifetime"));
    } else {
        /* It may be about an older rule with this PID. */
        rule->known.doubtful |= are->received < rule->known.created;
        bool expired = are->received_at >= rule->known.earliest_end - oracle->tolerances.lifetime;
        if (expired)
            oracle_exercised(rule->known.scope, REQ_RULE_EXPIRES);
        simco3_rule_end(rule, expired ? RULE_EXPIRED : RULE_ENDED_EARLY, NULL);
    }
    oracle->notifier = NULL;
}

static void classify(const struct held_are *are)
{
    const struct oracle *oracle = are->connection->oracle;
    struct simco3_rule *rule = simco3_find_displaced(oracle, are->pid);
    if (rule && !are->lifetime) {
        struct simco3_rule *latest = simco3_find_rule(oracle, are->pid);
        /* Of two concurrent grants, either may have been the earlier one. */
        rule->known.doubtful |= latest && latest->asked < rule->known.created;
        /* If this session missed the end of the old rule, the ARE is about the new one. */
        bool was_open = !rule->known.doubtful && are->connection->opened < rule->confirmed &&
                        may_access(are->connection->role, rule) == YES;
        if (latest && !was_open) {
            latest->known.doubtful = true;
            simco3_deferred_detach(latest);
        }
        apply_event(are, rule);
        /* If several older rules have the PID, the ARE may be about any of them. */
        if (simco3_find_displaced(oracle, are->pid))
            simco3_pid_doubt_rules(oracle, are->pid);
        return;
    }
    rule = simco3_find_rule(oracle, are->pid);
    bool of_old_rule = rule && !are->lifetime && are->received < rule->known.created &&
                       !are->after_grant && !simco3_expected_find(are->connection, are->pid, NULL);
    bool of_new_rule = rule && are->lifetime && !are->repeats && rule->known.end != RULE_LIVES &&
                       are->received > rule->ended &&
                       !simco3_expected_find(are->connection, are->pid, NULL);
    if (of_new_rule)
        simco3_rule_retire(rule);
    if (!rule || of_old_rule || of_new_rule) {
        classify_foreign(are);
        return;
    }
    struct finding *problem = find_problem(are, rule);
    bool is_new_event = rule->known.end == RULE_LIVES && !repeats_known_state(are, rule) &&
                        (are->received > rule->known.created || are->after_grant);
    if (problem)
        oracle_report(are->connection->scope, problem);
    else if (is_new_event && may_access(are->connection->role, rule) != NO)
        apply_event(are, rule);
}

/* An earlier ARE may have been matched to this one's event, though not for certain. */
static void match_remaining(struct held_are *are)
{
    struct expected_are *expected = simco3_expected_find(are->connection, are->pid, &are->lifetime);
    if (expected && are->lifetime && !are->matched) {
        simco3_expected_free(are->connection, expected);
        are->matched = true;
    }
}

/* The sequence number of the oldest pending request that can cause an ARE. */
static uint64_t oldest_possible_cause(const struct oracle *oracle)
{
    const struct transaction *oldest =
        LIST_ITEM(oracle->configuring.first, struct transaction, of_configuring);
    return oldest ? oldest->sent : UINT64_MAX;
}

void simco3_ares_classify(struct oracle *oracle)
{
    uint64_t horizon = oracle->held_ares.first ? oldest_possible_cause(oracle) : 0;
    struct held_are *are = NULL;
    while ((are = LIST_ITEM(oracle->held_ares.first, struct held_are, node)) &&
           are->received < horizon) {
        list_remove(&oracle->held_ares, &are->node);
        list_remove(&are->connection->held_ares, &are->of_connection);
        match_remaining(are);
        if (!are->matched && !are->lifetime)
            simco3_pid_note_end(oracle, are->pid);
        if (!are->matched)
            classify(are);
        oracle_progressed(are->connection->scope);
        buffer_free(&are->frame);
        free(are);
    }
}

bool simco3_ares_show_use(const struct oracle *oracle, uint32_t pid)
{
    LIST_EACH (struct held_are, are, oracle->held_ares, node)
        if (are->pid == pid && are->lifetime && !are->matched)
            return true;
    return false;
}

bool simco3_ares_show_end(const struct oracle *oracle, uint32_t pid)
{
    LIST_EACH (struct transaction, pending, oracle->configuring, of_configuring)
        if (pending->request.type == SIMCO3_PLC && pending->request.pid == pid)
            return false;
    LIST_EACH (struct held_are, are, oracle->held_ares, node)
        if (are->pid == pid && !are->lifetime && !are->matched)
            return true;
    return false;
}
