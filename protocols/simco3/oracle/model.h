/* The oracle's state, and how its parts report. Private to the oracle. */
#ifndef PROTOCOLS_SIMCO3_ORACLE_MODEL_H
#define PROTOCOLS_SIMCO3_ORACLE_MODEL_H

#include "protocols/simco3/codec/print.h"
#include "protocols/simco3/oracle/oracle.h"
#include "sim/midcom/framer.h"
#include "sim/net/flow_index.h"

enum { LISTED_IN_SMALLEST_SEGMENT = (536 - SIMCO3_HEADER_SIZE) / 8 };

enum truth { NO, MAYBE, YES };

/* Requests that may draw on one pool: see pool_of() in excuses.c. */
enum { POOL_COUNT = 32 };
struct pool {
    bool granted, refused; /* ever; and for lack of resources since the latest grant */
    sim_time refused_since;
};

struct oracle {
    struct scheduler *scheduler;
    struct tolerances tolerances;
    bool monitor_sees_all, monitor_makes_rules; /* as the profile says */
    uint64_t sequence;
    uint64_t rules_seen;      /* a count of those requested by the run or announced */
    uint64_t rules_requested; /* and not answered yet */
    uint64_t disable_rule_ended;
    uint64_t refusals;
    bool had_short_list[ROLE_COUNT]; /* one of less than half the smallest segment */
    struct pool pools[POOL_COUNT];
    struct list connections, transactions;
    struct list configuring; /* the transactions that can change a rule */
    struct hash_table rules, groups;
    struct hash_table recent_ends; /* PIDs whose rule the middlebox itself has recently ended */
    size_t recent_ends_kept;       /* when the old ones were last dropped */
    struct flow_index mappings[2]; /* of A1 and of A2 */
    struct flow_index enabled, disabled;
    struct list held_ares;                    /* oldest first; see are_matching.h */
    const struct simco3_rule *presumed_gone;  /* while testing whether its end explains a reply */
    const struct oracle_connection *notifier; /* while the event of its ARE is being applied */
};

/* A refused request for a new rule. */
struct refusal {
    uint64_t number; /* counts from 1 over the whole run */
    uint64_t sent;
    sim_time answered_at;
    uint32_t lifetime;
    uint16_t code;                  /* 0 if the session ended without a reply */
    enum requirement if_unanswered; /* what is broken if the request then takes effect */
};

struct oracle_connection {
    struct oracle *oracle;
    struct oracle_scope *scope;
    struct list_node of_oracle, of_scope;
    bool listed; /* in the oracle's connections, which it leaves when it can get no more AREs */
    enum role role;
    enum session_phase phase;
    uint64_t opened; /* the sequence number of the SE reply */
    sim_time opened_at;
    struct capabilities capabilities;
    uint64_t granted_types; /* one bit for each sub-type that got a positive reply */

    struct framer requests;
    sim_time last_sent;
    bool split_request;
    bool desynchronized; /* message boundaries are no longer known */
    struct list transactions;
    size_t unanswered;

    struct refusal refusal; /* the latest */
    uint32_t last_answered_tid;
    bool last_was_refusal;

    bool may_close;
    bool ended_as_excuse; /* by an AST that left a request unanswered */
    enum truth expects_ast;
    enum requirement close_requirement;
    sim_time ending_since;

    struct hash_table notification_tids, expected_by_pid;
    struct list expected_ares, held_ares;
    uint64_t latest_event; /* PID and lifetime of the latest ARE */
    bool repeats_events;   /* two consecutive AREs were equal */
    uint64_t unsure_end;   /* the latest ARE of lifetime 0 that matched an optional one */
    bool withheld[2];      /* it must not get some ARE: [0] has no access, [1] is the requester */
    /* The latest PRL reply. */
    bool has_listed;
    uint64_t listed_count, seen_when_listed;
    uint64_t refused_since_list; /* requests for a rule */
    unsigned lists_with_refused; /* in a row, that grew by just that number */
};

/* A request that is not answered yet. */
struct transaction {
    struct list_node of_oracle, of_connection, of_configuring;
    struct oracle_connection *connection;
    struct buffer frame;
    struct simco3_message request;
    enum simco3_decoding decoding;
    uint64_t sent;
    sim_time sent_at;
    uint64_t rules_seen;
    struct simco3_rule *rule; /* the rule with its PID when it was sent, or NULL */
};

/* One message from the middlebox, while it is judged. */
struct judging {
    struct oracle *oracle;
    struct oracle_connection *connection;
    struct transaction *transaction; /* NULL for a notification */
    struct span frame;
    struct simco3_message message;
    struct exchange exchange;
    struct simco3_rule *dependency; /* failed checks are deferred: its PID may have been reused */
    const char *hint;               /* for the next check that fails */
};

static inline sim_time oracle_now(const struct oracle *oracle)
{
    return oracle->scheduler->now;
}

static inline bool may_configure(const struct transaction *transaction)
{
    return transaction->request.type >= SIMCO3_PRR && transaction->request.type <= SIMCO3_PLC;
}

/* Whether a grant would take a new PID. That of a PEA does not. */
static inline bool may_make_rule(const struct transaction *transaction)
{
    uint16_t type = transaction->request.type;
    return type == SIMCO3_PRR || type == SIMCO3_PER || type == SIMCO3_PDR;
}

/* Reports, or defers, the violation "the <message> must <format>". */
void simco3_check_failed(struct judging *judging, enum requirement requirement, const char *format,
                         va_list arguments) PRINTF_LIKE(3, 0);

/* Exercises the requirement if it `holds`, and fails as above if not. Returns `holds`. */
PRINTF_LIKE(4, 5)
static inline bool check(struct judging *judging, enum requirement requirement, bool holds,
                         const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (holds)
        oracle_exercised(judging->connection->scope, requirement);
    else
        simco3_check_failed(judging, requirement, format, arguments);
    va_end(arguments);
    return holds;
}

/* The same, where the message must have the tuple `expected`. */
bool simco3_check_tuple(struct judging *judging, enum requirement requirement, bool holds,
                        enum location place, const struct tuple *expected);

/* Reports the note "the <message> <what>". */
void simco3_note(struct judging *judging, enum requirement requirement, unsigned ruling,
                 const char *what);

/* Returns a violation with the message attached. The caller reports or defers it. */
struct finding *simco3_violation(const struct judging *judging, enum requirement requirement,
                                 const char *format, ...) PRINTF_LIKE(3, 4);

/* Takes ownership of the finding, and marks the exchange as a violation. */
void simco3_report_violation(struct judging *judging, struct finding *finding);

/* Sets the judgement of the exchange, unless that is already worse. */
static inline void judge_at_best(struct judging *judging, enum judgement judgement)
{
    judging->exchange.judgement = MAX_OF(judging->exchange.judgement, judgement);
}

/* As in "PER request". */
static inline const char *type_name(uint16_t type)
{
    const char *name = simco3_type_name(type);
    return name ? name : "message of undefined type";
}

#endif
