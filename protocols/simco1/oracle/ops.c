/* Scopes, the end of connections, and the table of operations. */
#include <stdlib.h>

#include "protocols/simco1/oracle/connection.h"
#include "protocols/simco1/oracle/expect.h"
#include "protocols/simco1/protocol.h"

static void *create(struct scheduler *scheduler, const struct profile *profile)
{
    struct simco1_oracle *oracle = memory_new(sizeof(*oracle));
    *oracle = (struct simco1_oracle){scheduler, profile};
    return oracle;
}

static void destroy(void *context)
{
    struct simco1_oracle *oracle = context;
    hash_clear(&oracle->records, NULL);
    number_set_free(&oracle->parity.used);
    for (size_t i = 0; i < COUNT_OF(oracle->assigned); i++)
        number_set_free(&oracle->assigned[i]);
    free(oracle);
}

static void close_scope(struct oracle_scope *scope)
{
    simco1_forget_records(scope);
    LIST_EACH (struct simco1_connection, connection, scope->connections, node) {
        connection->records = (struct list){0};
        simco1_oracle_dropped(connection);
        free(connection);
    }
    scope->connections = (struct list){0};
}

static void *connect_as(struct oracle_scope *scope, enum role role)
{
    struct simco1_connection *connection = memory_new(sizeof(*connection));
    *connection = (struct simco1_connection){.oracle = scope->oracle, .scope = scope, .role = role};
    list_append(&scope->connections, &connection->node);
    return connection;
}

static bool explain_loss(struct simco1_connection *connection)
{
    struct oracle_scope *scope = connection->scope;
    if (connection->phase == PHASE_ENDING) {
        if (!connection->may_be_kept)
            oracle_exercised(scope, REQ_DISCONNECT);
    } else if (connection->role == ROLE_DENIED && connection->phase != PHASE_OPEN) {
        oracle_exercised(scope, REQ_AUTHENTICATION);
    } else if (connection->just_refused) {
        struct finding *note =
            finding_new(FINDING_NOTE, simco1_requirement_id(REQ_BACK_TO_CLOSED),
                        "the target closed the connection after a 421 that leaves it established");
        note->ruling = RULING_CLOSING_AFTER_421;
        oracle_report(scope, note);
    } else if (connection->sent_overlong) {
        /* A close with unread input causes a TCP reset, which may discard a 520. */
        simco1_freedom(scope, (struct span){0}, "the target closed after an over-long line");
    } else {
        return false;
    }
    return true;
}

static bool lost(void *connection)
{
    bool explained = explain_loss(connection);
    simco1_oracle_dropped(connection);
    return explained;
}

static struct connection_state state(const void *context)
{
    const struct simco1_connection *connection = context;
    return (struct connection_state){connection->phase, simco1_first_unanswered(connection) != NULL,
                                     connection->partial.size > 0, TIME_NEVER};
}

static unsigned awaited(const void *context, struct buffer *acceptable)
{
    struct simco1_connection connection = *(const struct simco1_connection *)context;
    struct simco1_judging judging = {&connection, simco1_first_unanswered(&connection)};
    const struct simco1_request *first =
        LIST_ITEM(connection.requests.first, struct simco1_request, node);
    if (judging.request) {
        struct answers answers;
        simco1_expect(&judging, &answers);
        answers_print(acceptable, &answers);
    }
    buffer_separate(acceptable, "\n");
    buffer_print(acceptable, "520, and then closing");
    if (first && first->decoding == SIMCO1_NO_HEADER)
        return REQ_DISCARD;
    return judging.request ? REQ_ONE_REPLY : REQ_END_NOTICE;
}

static sim_time closing_deadline(const struct simco1_connection *connection)
{
    return connection->ending_since + connection->oracle->profile->tolerances.notification;
}

static sim_time expected_until(const struct oracle_scope *scope)
{
    const struct simco1_oracle *oracle = scope->oracle;
    sim_time until = oracle_deferred_until(scope);
    LIST_EACH (const struct simco1_connection, connection, scope->connections, node)
        if (connection->phase == PHASE_ENDING && !connection->may_be_kept)
            until = MAX_OF(until, closing_deadline(connection));
    LIST_EACH (const struct known_rule, rule, scope->rules, of_scope)
        if (rule->end == RULE_LIVES && rule->earliest_end <= simco1_now(oracle))
            until = MAX_OF(until, timer_due(&rule->expiry));
    return until;
}

static void settle_deferred(struct oracle_scope *scope)
{
    LIST_EACH (struct deferred, deferred, scope->deferred, of_scope)
        deferred_report(deferred);
}

static void settle_scope(struct oracle_scope *scope)
{
    settle_deferred(scope);
    LIST_EACH (const struct simco1_connection, connection, scope->connections, node) {
        if (connection->phase != PHASE_ENDING || connection->may_be_kept)
            continue;
        oracle_report(scope, finding_new(FINDING_VIOLATION, simco1_requirement_id(REQ_DISCONNECT),
                                         "the session is over, and the connection stayed open"));
    }
}

const struct oracle_ops simco1_oracle_ops = {
    .requirement_count = REQUIREMENT_COUNT,
    .requirement_id = simco1_requirement_id,
    .format_requirement = REQ_REPLY_FORMAT,
    .create = create,
    .destroy = destroy,
    .close_scope = close_scope,
    .connect = connect_as,
    .sent = simco1_oracle_sent,
    .received = simco1_oracle_received,
    .lost = lost,
    .dropped = simco1_oracle_dropped,
    .state = state,
    .awaited = awaited,
    .expected_until = expected_until,
    .settle = settle_scope,
    .settle_deferred = settle_deferred,
    .doubt_rules = oracle_doubt_rules,
};
