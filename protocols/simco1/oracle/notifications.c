/* The asynchronous replies: 510, 520, 530 and 540. */
#include "protocols/simco1/oracle/expect.h"

static void handle_510(const struct simco1_judging *judging)
{
    const struct simco1_connection *connection = judging->connection;
    const struct simco1_request *first =
        LIST_ITEM(connection->requests.first, struct simco1_request, node);
    bool justified = connection->had_discard || connection->sent_overlong;
    enum simco1_requirement broken = connection->sent_pieces ? REQ_ONE_REPLY : REQ_GRAMMAR;
    LIST_EACH (const struct simco1_request, request, connection->requests, node)
        justified = justified || simco1_may_discard(connection, request);
    if (first && first->decoding != SIMCO1_DECODED)
        broken = first->message.type > SIMCO1_BIND ? REQ_UNKNOWN_COMMAND : REQ_SYNTAX_ERROR;
    if (!justified)
        simco1_report(judging, broken, 0,
                      "510 came, though each line had a command and a RID and required a reply");
}

static void handle_520(const struct simco1_judging *judging, struct exchange *exchange)
{
    struct simco1_connection *connection = judging->connection;
    bool was_open = connection->phase == PHASE_OPEN;
    if (connection->phase == PHASE_ENDING)
        return;
    /* A 520 in place of a reply is an excuse, and is no evidence that 520 works. */
    if (!was_open || !connection->requests.first)
        oracle_exercised(connection->scope, REQ_END_NOTICE);
    if (connection->role != ROLE_DENIED && (was_open || connection->requests.first)) {
        simco1_freedom(connection->scope, judging->frame, "the target ended the session");
        simco1_grade_session_end(exchange, judging);
    }
    LIST_EACH (struct simco1_record, record, connection->scope->rules, rule.of_scope) {
        if (record->creator == connection && was_open && !record->rule.doubtful)
            simco1_end(record, RULE_ENDED_EARLY, REQ_END_REMOVES, NULL);
        record->rule.doubtful |= record->rule.owner == connection->role;
    }
    simco1_leave_session(connection, PHASE_ENDING);
}

/* Whether an unanswered request asks for the end of the record, or of its group. */
static bool is_being_removed(const struct simco1_connection *connection,
                             const struct simco1_record *record)
{
    const struct simco1_record *group = record->group ? record->group : record;
    LIST_EACH (const struct simco1_request, request, connection->requests, node) {
        const struct simco1_message *asked = &request->message;
        if (request->decoding == SIMCO1_DECODED && !asked->timeout &&
            simco1_id_equal(&asked->gid, &group->id) &&
            (asked->type == SIMCO1_GROUP ||
             (record->group && simco1_id_equal(&asked->bid, &record->id))))
            return true;
    }
    return false;
}

/*
 * The notification comes long after the removal, and just when the timeout would have run out. On a
 * box that reports other agents' rules, it might be about a new rule with the identifier.
 */
static void judge_stale_timer(const struct simco1_judging *judging,
                              const struct simco1_record *record)
{
    const struct simco1_oracle *oracle = judging->connection->oracle;
    const struct tolerances *tolerances = &oracle->profile->tolerances;
    sim_time now = simco1_now(oracle);
    if (record->rule.end == RULE_DELETED && record->ended_on == judging->connection &&
        record->rule.current && !record->rule.doubtful && !oracle->reports_other_rules &&
        now > record->gone_at + tolerances->notification &&
        now >= record->rule.earliest_end - tolerances->lifetime &&
        now <= record->rule.latest_end + tolerances->lifetime)
        simco1_report(judging, record->end_requirement, 0,
                      "the timeout of a removed group or binding was still running");
}

static void handle_end_in_other_scope(const struct simco1_connection *connection, bool is_group,
                                      const struct simco1_id *id)
{
    struct simco1_oracle *oracle = connection->oracle;
    struct simco1_record *record = simco1_find_anywhere(oracle, is_group, id);
    oracle->reports_other_rules |= !number_set_has(&oracle->assigned[is_group], simco1_id_low(id));
    if (record && record->rule.scope != connection->scope && record->rule.owner == connection->role)
        record->announced_elsewhere |= simco1_may_have_expired(record);
}

/*
 * Any session may be notified of any rule, and the identifier may have been reused since. Only the
 * creator's connection, whose messages are in order, shows for certain which rule has ended.
 */
static void handle_end(const struct simco1_judging *judging)
{
    const struct simco1_connection *connection = judging->connection;
    bool is_group = judging->reply.type == SIMCO1_GROUP_ENDED;
    const struct simco1_id *id = is_group ? &judging->reply.gid : &judging->reply.bid;
    struct simco1_record *record = simco1_find(connection->scope, is_group, id);
    if (!record || !record->rule.current)
        handle_end_in_other_scope(connection, is_group, id);
    if (record)
        judge_stale_timer(judging, record);
    if (!record || record->rule.end != RULE_LIVES)
        return;
    /* An agent that the profile gives no access cannot stand in for the owner. */
    if (connection->role != record->rule.owner && connection->role != ROLE_ADMIN)
        return;
    if ((record->creator != connection && record->creator->phase == PHASE_OPEN) ||
        is_being_removed(connection, record)) {
        record->announced = true;
        simco1_withdraw_deferred(record);
        return;
    }
    bool expired = simco1_may_have_expired(record);
    bool was_doubtful = record->rule.doubtful;
    if (record->overdue)
        simco1_report(judging, REQ_BINDING_EXPIRY, RULING_LATE_540,
                      "the 540 came several seconds after the timeout had run out");
    if (expired && !is_group)
        oracle_exercised(connection->scope, REQ_BINDING_EXPIRY);
    simco1_end(record, expired ? RULE_EXPIRED : RULE_ENDED_EARLY,
               is_group && !expired ? REQ_GROUP_EXPIRY : simco1_end_requirement(record), NULL);
    if (expired || !was_doubtful)
        oracle_rule_ended(&record->rule);
}

void simco1_judge_notification(const struct simco1_judging *judging, struct exchange *exchange)
{
    if (judging->reply.type == SIMCO1_ILLEGAL_MESSAGE)
        handle_510(judging);
    else if (judging->reply.type == SIMCO1_SESSION_ENDED)
        handle_520(judging, exchange);
    else
        handle_end(judging);
}
