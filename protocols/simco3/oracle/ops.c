/* Scopes, connections, and the table of operations. */
#include <stdlib.h>

#include "conformance/config/profile.h"
#include "protocols/simco3/oracle/connection.h"
#include "protocols/simco3/oracle/deferred.h"
#include "protocols/simco3/oracle/notifications.h"
#include "protocols/simco3/oracle/rule_table.h"
#include "protocols/simco3/protocol.h"

static void *create(struct scheduler *scheduler, const struct profile *profile)
{
    struct oracle *oracle = memory_new(sizeof(*oracle));
    oracle->scheduler = scheduler;
    oracle->tolerances = profile->tolerances;
    oracle->monitor_sees_all = profile->monitor_sees_all;
    oracle->monitor_makes_rules = profile->monitor_makes_rules;
    return oracle;
}

static void destroy(void *context)
{
    struct oracle *oracle = context;
    hash_clear(&oracle->rules, NULL);
    hash_clear(&oracle->groups, NULL);
    hash_clear(&oracle->recent_ends, free);
    flow_index_free(&oracle->mappings[0]);
    flow_index_free(&oracle->mappings[1]);
    flow_index_free(&oracle->enabled);
    flow_index_free(&oracle->disabled);
    free(oracle);
}

static void *connect_as(struct oracle_scope *scope, enum role role)
{
    struct oracle_connection *connection = memory_new(sizeof(*connection));
    connection->oracle = scope->oracle;
    connection->scope = scope;
    connection->role = role;
    connection->requests.protocol = &simco3_protocol;
    connection->listed = true;
    list_append(&connection->oracle->connections, &connection->of_oracle);
    list_append(&scope->connections, &connection->of_scope);
    return connection;
}

static void close_scope(struct oracle_scope *scope)
{
    LIST_EACH (struct oracle_connection, connection, scope->connections, of_scope) {
        simco3_ares_release(connection, true);
        simco3_oracle_dropped(connection);
    }
    LIST_EACH (struct deferred, deferred, scope->deferred, of_scope)
        deferred_discard(deferred);
    simco3_forget_rules(scope);
    LIST_EACH (struct oracle_connection, connection, scope->connections, of_scope) {
        hash_clear(&connection->notification_tids, free);
        framer_free(&connection->requests);
        free(connection);
    }
    scope->connections = (struct list){0};
}

static sim_time expected_until(const struct oracle_scope *scope)
{
    sim_time until = oracle_deferred_until(scope);
    LIST_EACH (struct oracle_connection, connection, scope->connections, of_scope) {
        sim_time notified = simco3_ares_expected_until(connection);
        until = MAX_OF(until, notified);
        if (connection->phase == PHASE_ENDING)
            until = MAX_OF(until,
                           connection->ending_since + connection->oracle->tolerances.notification);
    }
    return until;
}

static void settle(struct oracle_scope *scope)
{
    simco3_deferred_settle(scope);
    LIST_EACH (struct oracle_connection, connection, scope->connections, of_scope)
        simco3_settle_connection(connection);
}

void simco3_forget_rules(struct oracle_scope *scope)
{
    LIST_EACH (struct simco3_rule, rule, scope->rules, known.of_scope)
        simco3_rule_forget(rule);
}

void simco3_forget_ended_rules(struct oracle_scope *scope, uint64_t messages)
{
    LIST_EACH (struct simco3_rule, rule, scope->rules, known.of_scope)
        if (rule->known.end != RULE_LIVES && rule->oracle->sequence - rule->ended > messages)
            simco3_rule_forget(rule);
}

const struct oracle_ops simco3_oracle_ops = {
    .requirement_count = REQUIREMENT_COUNT,
    .requirement_id = requirement_id,
    .format_requirement = REQ_MESSAGE_FORMAT,
    .create = create,
    .destroy = destroy,
    .close_scope = close_scope,
    .connect = connect_as,
    .sent = simco3_oracle_sent,
    .received = simco3_oracle_received,
    .lost = simco3_oracle_lost,
    .dropped = simco3_oracle_dropped,
    .state = simco3_oracle_state,
    .awaited = simco3_oracle_awaited,
    .expected_until = expected_until,
    .settle = settle,
    .settle_deferred = simco3_deferred_settle,
    .doubt_rules = oracle_doubt_rules,
};
