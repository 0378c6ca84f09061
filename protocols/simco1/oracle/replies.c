/* Looks up a reply in the answer set, and follows the session's state machine (5.2). */
#include "protocols/simco1/oracle/expect.h"
#include "protocols/simco1/protocol.h"
#include "sim/midcom/codec.h"

void simco1_leave_session(struct simco1_connection *connection, enum session_phase phase)
{
    LIST_EACH (struct simco1_record, record, connection->records, of_creator) {
        if (connection->phase != PHASE_OPEN)
            break;
        record->rule.doubtful = true;
        simco1_withdraw_deferred(record); /* a late 540 cannot come now */
    }
    connection->phase = phase;
    connection->may_be_kept = false;
    connection->ending_since = simco1_now(connection->oracle);
}

static void judge_opened(const struct simco1_judging *judging)
{
    struct simco1_connection *connection = judging->connection;
    const struct simco1_message *now = &judging->reply;
    const struct simco1_message *before = &connection->capabilities;
    struct span given = judging->request->message.authentication;
    if (connection->phase == PHASE_OPEN)
        simco1_require(judging, REQ_REOPEN,
                       now->timeout == before->timeout && now->box_type == before->box_type &&
                           now->address_wildcard == before->address_wildcard &&
                           now->port_wildcard == before->port_wildcard,
                       "the capabilities differ from those of the session's earlier 222");
    if (connection->role == ROLE_DENIED)
        simco1_report(judging, REQ_ACCESS, RULING_ACCESS,
                      "the agent that the profile calls denied got a session");
    connection->capabilities = *now;
    connection->authentication = hash_bytes(0, given.data, given.size);
    connection->phase = PHASE_OPEN;
}

static void judge_session_reply(const struct simco1_judging *judging)
{
    struct simco1_connection *connection = judging->connection;
    uint16_t type = judging->reply.type;
    if (type == SIMCO1_CHALLENGE) {
        if (simco1_is_word(judging->request->message.challenge, "0"))
            simco1_require(judging, REQ_CHALLENGE,
                           simco1_is_word(judging->reply.authentication, "0"),
                           "the box was not challenged, and its authentication is not 0");
        connection->was_refused = false;
        simco1_leave_session(connection, PHASE_NOAUTH);
    } else if (type == SIMCO1_OPENED) {
        judge_opened(judging);
    } else if (type == SIMCO1_AUTHENTICATION_FAILED && connection->phase != PHASE_NOAUTH) {
        connection->just_refused = connection->was_refused = true;
        simco1_leave_session(connection, PHASE_CLOSED);
    } else if (type == SIMCO1_CLOSED || type == SIMCO1_VERSION_MISMATCH ||
               type == SIMCO1_AUTHENTICATION_FAILED) {
        enum session_phase before = connection->phase;
        simco1_leave_session(connection, PHASE_ENDING);
        connection->phase_if_kept = before;
        connection->may_be_kept = type == SIMCO1_CLOSED
                                      ? before == PHASE_CLOSED
                                      : judging->request->message.type != SIMCO1_OPEN;
    }
}

static struct finding *describe(const struct simco1_judging *judging, const struct answers *answers,
                                enum simco1_requirement requirement, enum simco1_ruling ruling)
{
    struct buffer text = {0};
    buffer_print(&text, "\"");
    codec_print(&simco1_protocol, &text, buffer_span(&judging->request->line));
    buffer_print(&text, "\" was answered with ");
    simco1_codec.print_type(&text, judging->reply.type);
    struct finding *finding = simco1_finding(judging, requirement, ruling, buffer_text(&text));
    buffer_clear(&text);
    if (simco1_may_discard(judging->connection, judging->request))
        buffer_print(&text, "nothing, or 510");
    answers_print(&text, answers);
    finding->acceptable = buffer_take(&text);
    return finding;
}

/* The active record that the reply calls unknown, or NULL. */
static struct simco1_record *denied_record(const struct simco1_judging *judging)
{
    struct simco1_record *record = NULL;
    if (judging->reply.type == SIMCO1_NO_SUCH_GROUP)
        record = judging->group;
    else if (judging->reply.type == SIMCO1_NO_SUCH_BINDING)
        record = judging->binding;
    return record && record->rule.end == RULE_LIVES ? record : NULL;
}

static enum judgement reject(const struct simco1_judging *judging, const struct answers *answers)
{
    const struct simco1_request *request = judging->request;
    struct oracle_scope *scope = judging->connection->scope;
    enum simco1_requirement broken = answers->requirement;
    bool called_malformed =
        judging->reply.type == SIMCO1_SYNTAX_ERROR || judging->reply.type == SIMCO1_ILLEGAL_REQUEST;
    if (simco1_is_oversized(judging))
        broken = REQ_LARGE_NUMBERS;
    else if (called_malformed && request->decoding == SIMCO1_DECODED &&
             request->message.type <= SIMCO1_BIND && broken != REQ_RESV_ON_BINDING)
        broken = REQ_GRAMMAR;
    else if (called_malformed && request->decoding == SIMCO1_LOOSE)
        broken = REQ_SYNTAX_ERROR;
    struct finding *finding = describe(judging, answers, broken, 0);
    if (!denied_record(judging)) {
        oracle_report(scope, finding);
        return JUDGED_VIOLATION;
    }
    simco1_defer(scope, denied_record(judging), finding);
    return JUDGED_DEFERRED;
}

static void accept_answer(const struct simco1_judging *judging, const struct answers *answers,
                          const struct answer *answer, struct exchange *exchange)
{
    struct oracle_scope *scope = judging->connection->scope;
    if (answer->judgement == JUDGED_TOLERATED)
        oracle_report(scope, describe(judging, answers, answer->requirement, answer->ruling));
    if (answer->judgement != JUDGED_FREEDOM)
        oracle_exercised(scope, answer->requirement);
    else
        simco1_grade_excuse(exchange, judging, answers);
    if (simco1_is_oversized(judging))
        oracle_exercised(scope, REQ_LARGE_NUMBERS);
    else if (judging->request->decoding == SIMCO1_DECODED)
        oracle_exercised(scope, REQ_GRAMMAR);
}

void simco1_judge_reply(struct simco1_judging *judging, struct exchange *exchange)
{
    const struct simco1_message *request = &judging->request->message;
    uint16_t asked = request->type;
    simco1_detect_race(judging, simco1_find(judging->connection->scope, true, &request->gid));
    simco1_detect_race(judging, simco1_find(judging->connection->scope, false, &request->bid));
    struct answers answers;
    simco1_expect(judging, &answers);
    const struct answer *answer = answers_find(&answers, judging->reply.type);
    struct simco1_record *record = NULL;
    *exchange =
        (struct exchange){.tid = simco1_id_low(&request->rid),
                          .reply_type = judging->reply.type,
                          .judgement = answer ? answer->judgement : reject(judging, &answers),
                          .uncertain = answers.uncertain};
    simco1_describe_request(exchange, judging, &answers);
    if (answer)
        accept_answer(judging, &answers, answer, exchange);
    judging->connection->just_refused = false;
    judging->connection->was_short |=
        exchange->function.valid && judging->reply.type == SIMCO1_BINDING_REFUSED;
    /* A wrong grant is recorded too, so that the run removes it. */
    if (exchange->judgement != JUDGED_DEFERRED && asked >= SIMCO1_GROUP && asked <= SIMCO1_BIND) {
        simco1_judge_access(judging);
        record = (asked == SIMCO1_GROUP ? simco1_judge_group : simco1_judge_binding)(judging);
    }
    /* A grant with timeout 0 must not count as the sanity scenario's rule. */
    exchange->rule = record && record->rule.granted ? &record->rule : NULL;
    judge_session_reply(judging);
}
