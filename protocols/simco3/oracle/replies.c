#include "protocols/simco3/oracle/replies.h"

#include "protocols/simco3/oracle/connection.h"
#include "protocols/simco3/oracle/deferred.h"
#include "protocols/simco3/oracle/excuses.h"
#include "protocols/simco3/oracle/notifications.h"
#include "protocols/simco3/oracle/pid_reuse.h"
#include "protocols/simco3/oracle/rule_table.h"
#include "protocols/simco3/protocol.h"

static bool has_other_session(const struct oracle_connection *connection)
{
    LIST_EACH (struct oracle_connection, other, connection->scope->connections, of_scope)
        if (other != connection && other->phase == PHASE_OPEN)
            return true;
    return false;
}

/* What a refusal of a correct request breaks: `general`, unless its code points to a cause. */
static enum requirement broken_by_refusal(const struct judging *judging, enum requirement general)
{
    const struct oracle_connection *connection = judging->connection;
    const struct simco3_message *request = &judging->transaction->request;
    const struct simco3_rule *rule = judging->transaction->rule;
    uint16_t code = judging->message.type;
    if (code == SIMCO3_WRONG_SUB_TYPE && connection->phase == PHASE_OPEN &&
        request->type != SIMCO3_PDR)
        return REQ_MANDATORY_TRANSACTIONS;
    if (code == SIMCO3_NOT_APPLICABLE && request->type == SIMCO3_SE &&
        has_other_session(connection))
        return REQ_PARALLEL_SESSIONS;
    if (code == SIMCO3_RULE_DENIED && rule && rule->known.owner == connection->role &&
        rule->known.created < connection->opened)
        return REQ_AGENT_FAILOVER;
    if (code == SIMCO3_WILDCARD_UNSUPPORTED && request->tuples[A0_INTERNAL].range > 1)
        return REQ_RANGE_IS_NO_WILDCARD;
    if ((code == SIMCO3_NAT_MODE_UNSUPPORTED || code == SIMCO3_PARITY_MISMATCH) &&
        simco3_asks_for_rule(request->type) && !connection->capabilities.nat)
        return REQ_FIREWALL_IGNORES_PARAMETERS;
    return general;
}

/* The requirement that a wrong answer breaks most directly. */
static enum requirement broken_by(const struct judging *judging, const struct answers *answers)
{
    const struct simco3_rule *rule = judging->transaction->rule;
    if (answers->defect)
        return answers->requirement;
    switch (judging->message.type) {
    case SIMCO3_BFM:
    case SIMCO3_BADLY_FORMED:
        return judging->connection->split_request ? REQ_WHOLE_MESSAGE : answers->requirement;
    case SIMCO3_NO_SUCH_RULE:
        return rule && rule->refused > rule->confirmed ? REQ_REFUSAL_CHANGES_NOTHING
                                                       : REQ_RULE_PERSISTS;
    case SIMCO3_NO_SUCH_GROUP:
        return REQ_GROUP_JOIN;
    case SIMCO3_CONFLICT:
        return REQ_OVERLAP_ACCEPTED;
    case SIMCO3_REPLY_TOO_BIG:
        return REQ_LIST_TOO_BIG;
    case SIMCO3_PRS_REPLY:
    case SIMCO3_PES_REPLY:
    case SIMCO3_PDS_REPLY:
        return answers->requirement == REQ_PRS_REPORTS ? REQ_STATUS_TYPE : answers->requirement;
    default:
        return broken_by_refusal(judging, answers->requirement);
    }
}

static struct finding *describe_wrong_answer(const struct judging *judging,
                                             const struct answers *answers)
{
    uint16_t reply = judging->message.type;
    struct finding *finding = simco3_violation(
        judging, broken_by(judging, answers), "the %s was answered with 0x%04X %s%s%s",
        type_name(judging->transaction->request.type), reply, type_name(reply),
        answers->defect ? ", though " : "", answers->defect ? answers->defect : "");
    struct buffer acceptable = {0};
    answers_print(&acceptable, answers);
    finding->acceptable = buffer_take(&acceptable);
    return finding;
}

static bool correct_without(const struct judging *judging, const struct simco3_rule *rule)
{
    struct allowed_replies allowed;
    if (!rule)
        return false;
    judging->oracle->presumed_gone = rule;
    simco3_expect(&allowed, judging->transaction, judging->message.type);
    judging->oracle->presumed_gone = NULL;
    return answers_find(&allowed.answers, judging->message.type) != NULL;
}

static void reject(struct judging *judging, const struct allowed_replies *allowed)
{
    struct finding *finding = describe_wrong_answer(judging, &allowed->answers);
    if (correct_without(judging, allowed->dependency)) {
        if (allowed->dependency == judging->transaction->rule &&
            simco3_basic_type(judging->message.type) == SIMCO3_POSITIVE)
            simco3_defer_content(judging, allowed->dependency, finding);
        else
            simco3_defer(judging, allowed->dependency, finding);
    } else if (correct_without(judging, allowed->conflict)) {
        simco3_defer(judging, allowed->conflict, finding);
    } else {
        simco3_report_violation(judging, finding);
    }
}

static void accept_answer(struct judging *judging, const struct answer *answer)
{
    struct oracle_scope *scope = judging->connection->scope;
    judge_at_best(judging, answer->judgement);
    if (answer->judgement != JUDGED_FREEDOM)
        oracle_exercised(scope, answer->requirement);
    else
        simco3_grade_excuse(judging, answer);
    if (answer->judgement != JUDGED_TOLERATED)
        return;
    struct finding *finding = finding_new(FINDING_NOTE, requirement_id(answer->requirement),
                                          "the %s was answered with 0x%04X %s",
                                          type_name(judging->transaction->request.type),
                                          judging->message.type, type_name(judging->message.type));
    finding->ruling = answer->ruling;
    finding_show_frame(finding, &simco3_protocol, judging->frame);
    oracle_report(scope, finding);
}

/* RFC 4540 4.3.3 */
static void judge_capabilities(struct judging *judging)
{
    const struct capabilities *can = &judging->message.capabilities;
    check(judging, REQ_CAPABILITIES_VALID, can->firewall || can->nat,
          "announce a firewall, a NAT or both");
    check(judging, REQ_CAPABILITIES_VALID,
          can->nat || !(can->port_translation || can->protocol_translation || can->twice_nat),
          "announce a NAT along with any kind of translation");
    check(judging, REQ_CAPABILITIES_VALID, can->internal_versions && can->external_versions,
          "announce an IP version for each side");
}

static void judge_sa_reply(struct judging *judging)
{
    const struct simco3_message *reply = &judging->message;
    if (simco3_has(&judging->transaction->request, SIMCO3_CHALLENGE))
        check(judging, REQ_SE_CHALLENGE_ANSWERED, simco3_has(reply, SIMCO3_TOKEN),
              "answer the challenge with a token, if only an empty one");
    else
        check(judging, REQ_SE_OPENS, simco3_has(reply, SIMCO3_CHALLENGE),
              "hold a challenge, since the agent asked for no authentication");
}

void simco3_remember_refusal(const struct transaction *transaction, uint16_t reply_type)
{
    struct oracle *oracle = transaction->connection->oracle;
    transaction->connection->refusal = (struct refusal){.number = ++oracle->refusals,
                                                        .sent = transaction->sent,
                                                        .answered_at = oracle_now(oracle),
                                                        .lifetime = transaction->request.lifetime,
                                                        .code = reply_type};
}

static void judge_refusal(struct judging *judging)
{
    const struct transaction *transaction = judging->transaction;
    const struct simco3_message *request = &transaction->request;
    const struct simco3_message *reply = &judging->message;
    struct oracle_scope *scope = judging->connection->scope;
    if (reply->type == SIMCO3_VERSION_MISMATCH)
        check(judging, REQ_SE_VERSION, reply->major == 3 && reply->minor == 0,
              "name version 3.0, which the middlebox supports");
    if (transaction->rule && request->type == SIMCO3_PEA &&
        judging->exchange.judgement <= JUDGED_TOLERATED &&
        !simco3_rule_steady(transaction->rule, transaction))
        oracle_exercised(scope, REQ_ATOMIC_REQUESTS);
    if (transaction->rule && request->type != SIMCO3_PRS)
        transaction->rule->refused = judging->oracle->sequence;
    judging->connection->refused_since_list += may_make_rule(transaction);
    if (may_make_rule(transaction))
        simco3_remember_refusal(transaction, reply->type);
}

static void learn_session_state(struct judging *judging)
{
    struct oracle_connection *connection = judging->connection;
    if (connection->phase == PHASE_OPEN)
        return;
    if (judging->message.type == SIMCO3_SA_REPLY) {
        connection->phase = PHASE_NOAUTH;
    } else if (judging->message.type == SIMCO3_SE_REPLY) {
        connection->phase = PHASE_OPEN;
        connection->opened = judging->oracle->sequence;
        connection->opened_at = oracle_now(judging->oracle);
        connection->capabilities = judging->message.capabilities;
    }
}

static void judge_content(struct judging *judging)
{
    uint16_t request = judging->transaction->request.type;
    uint16_t reply = judging->message.type;
    if (judging->message.reordered)
        simco3_note(judging, REQ_MESSAGE_FORMAT, 6,
                    "has its attributes in another order than the RFC's");
    if (simco3_basic_type(reply) == SIMCO3_NEGATIVE)
        judge_refusal(judging);
    else if (reply == SIMCO3_SE_REPLY)
        judge_capabilities(judging);
    else if (reply == SIMCO3_SA_REPLY)
        judge_sa_reply(judging);
    else if (request == SIMCO3_PLC && (reply == SIMCO3_PLC_REPLY || reply == SIMCO3_PRD_REPLY))
        simco3_judge_lifetime_change(judging);
    else if (request == SIMCO3_PRL && reply == SIMCO3_PRL_REPLY)
        simco3_judge_list(judging);
    else if (request == SIMCO3_PRS && judging->exchange.judgement == JUDGED_CORRECT)
        simco3_judge_status(judging);
}

static void expect_closing(struct judging *judging, const struct answer *answer)
{
    struct oracle_connection *connection = judging->connection;
    uint16_t reply = judging->message.type;
    if (connection->last_was_refusal)
        oracle_exercised(connection->scope, REQ_SESSION_STAYS_OPEN);
    connection->last_was_refusal = simco3_basic_type(reply) == SIMCO3_NEGATIVE;
    /* After a wrong answer, a close is not reported as a second violation. */
    connection->may_close = !answer || answer->closing == MAY_CLOSE;
    if (!answer || answer->closing != CLOSES)
        return;
    enum requirement requirement = REQ_REFUSAL_CLOSES_CONNECTION;
    if (reply == SIMCO3_ST_REPLY)
        requirement = REQ_ST_CLOSES_CONNECTION;
    else if (reply <= SIMCO3_BADLY_FORMED)
        requirement = REQ_ERROR_CLOSES_CONNECTION;
    simco3_expect_close(connection, requirement);
}

void simco3_judge_reply(struct judging *judging)
{
    struct allowed_replies allowed;
    uint16_t reply = judging->message.type;
    bool well_formed = judging->exchange.judgement != JUDGED_VIOLATION;
    struct simco3_rule *rule = judging->transaction->rule;
    /* If the rule has ended meanwhile, the request may have met a new rule with its PID. */
    if (rule && judging->transaction->request.type != SIMCO3_PLC &&
        simco3_ares_show_end(judging->oracle, rule->known.pid))
        rule->known.doubtful = true;
    simco3_expect(&allowed, judging->transaction, reply);
    const struct answer *answer = answers_find(&allowed.answers, reply);
    if (answer && simco3_basic_type(reply) == SIMCO3_POSITIVE)
        simco3_reuse_served(judging);
    judging->exchange.uncertain = allowed.answers.uncertain;
    judging->exchange.rule = rule ? &rule->known : NULL;
    simco3_describe_request(&judging->exchange, judging->transaction, &allowed.answers);
    if (simco3_is_grant(reply))
        simco3_remember_grant(judging);
    if (answer)
        accept_answer(judging, answer);
    else
        reject(judging, &allowed);
    if (reply == SIMCO3_BFM)
        return;
    if (simco3_basic_type(reply) == SIMCO3_POSITIVE)
        judging->connection->granted_types |= UINT64_C(1)
                                              << (judging->transaction->request.type & 0x3f);
    judging->dependency = rule && rule->known.end == RULE_LIVES ? rule : NULL;
    if (well_formed)
        judge_content(judging);
    if (simco3_is_grant(reply))
        simco3_judge_grant(judging, well_formed && answer);
    judging->dependency = NULL;
    learn_session_state(judging);
    expect_closing(judging, answer);
}
