/*
 * The state of the SIMCO/1.0 oracle. A box processes the requests of a connection in order (5), so
 * each reply is judged against the state after the earlier replies on its connection. For requests
 * on different connections, see races.c.
 */
#ifndef PROTOCOLS_SIMCO1_ORACLE_MODEL_H
#define PROTOCOLS_SIMCO1_ORACLE_MODEL_H

#include "conformance/oracle/oracle.h"
#include "protocols/simco1/codec/message.h"
#include "protocols/simco1/oracle/requirement.h"
#include "sim/core/number_set.h"

/* What the run has seen of a NAT's choice of ports (ruling 102). */
struct simco1_parity {
    struct number_set used; /* external ports */
    uint32_t last_internal, last_external;
    /* By parity: the grants that cannot have kept it by counting up or by copying the port. */
    unsigned kept_on_unused[2], kept_in_a_row[2];
    bool lost_on_unused, keeps;
};

struct simco1_oracle {
    struct scheduler *scheduler;
    const struct profile *profile;
    struct hash_table records; /* of all open scopes, ended ones too */
    uint64_t records_created;
    struct number_set assigned[2]; /* the low 32 bits of each BID and GID of the run */
    bool reports_other_rules;      /* a 530 or 540 has named one that the run did not make */
    bool omits_540;                /* one has not come in the full waiting time */
    struct list asking;            /* the connections that have unanswered requests */
    struct simco1_parity parity;
};

/* A group, a reservation or a binding. */
struct simco1_record {
    struct known_rule rule;
    struct simco1_id id;
    struct buffer id_text;
    struct simco1_record *group; /* NULL for a group */
    struct list members;
    struct list_node of_group;
    const struct simco1_connection *creator;
    struct list_node of_creator;
    sim_time created_at;
    struct simco1_message asked; /* the latest resv or bind that was granted */
    struct simco1_set inside, outside;
    bool raced;               /* see races.c */
    bool unindexed;           /* a later record of its scope has its identifier */
    bool announced;           /* its end was announced on another connection than its creator's */
    bool announced_elsewhere; /* its expiry was announced to its agent in another scope */
    bool overdue;             /* its 540 has not come within the tolerances */

    /* Once it has ended. A request sent before `gone_at` may still have met it. */
    enum simco1_requirement end_requirement;
    sim_time gone_at;
    const struct simco1_connection *ended_on; /* the connection whose reply ended it, or NULL */
};

struct simco1_request {
    struct list_node node;
    struct buffer line;
    struct simco1_message message;
    struct simco1_decode_errors errors;
    enum simco1_decoding decoding;
    bool may_be_lost; /* the box may discard it for its form, in any state */
    sim_time sent_at;
};

struct simco1_connection {
    struct list_node node;
    struct simco1_oracle *oracle;
    struct oracle_scope *scope;
    enum role role;
    enum session_phase phase;
    struct buffer partial;
    struct list requests;
    struct list records; /* that it has made */
    struct list_node of_asking;
    bool after_bare_line_feed, sent_overlong, sent_pieces, had_discard, text_continues;
    bool just_refused; /* its last reply was a 421 that leaves it open */
    bool was_refused;  /* and no 221 has come since */
    /* In PHASE_ENDING: the box need not close, and may go on in `phase_if_kept` (ruling 165). */
    bool may_be_kept;
    enum session_phase phase_if_kept;
    bool was_short; /* a valid new binding got 441, so the box may be full */
    struct simco1_message capabilities;
    uint64_t authentication; /* a hash of the value that opened the session */
    sim_time ending_since;
};

/* One line from the box, while it is judged. */
struct simco1_judging {
    struct simco1_connection *connection;
    const struct simco1_request *request;
    struct simco1_message reply;
    struct span frame;
    struct simco1_record *group, *binding; /* that the request names, even if ended; or NULL */
};

static inline sim_time simco1_now(const struct simco1_oracle *oracle)
{
    return oracle->scheduler->now;
}

/* A violation, or a note if `ruling` is not 0, with the line attached. The second reports it. */
struct finding *simco1_finding(const struct simco1_judging *judging,
                               enum simco1_requirement requirement, enum simco1_ruling ruling,
                               const char *summary);
void simco1_report(const struct simco1_judging *judging, enum simco1_requirement requirement,
                   enum simco1_ruling ruling, const char *summary);
/* Exercises the requirement, reports `otherwise` unless it holds, and returns whether it does. */
bool simco1_require(const struct simco1_judging *judging, enum simco1_requirement requirement,
                    bool holds, const char *otherwise);
/* Reports a legal choice of the box. `frame` may be empty. */
void simco1_freedom(struct oracle_scope *scope, struct span frame, const char *summary);

/* Judges the reply to `judging->request`, and updates the model. */
void simco1_judge_reply(struct simco1_judging *judging, struct exchange *exchange);
/* Its parts for groups and bindings. They return the record created or named, or NULL. */
struct simco1_record *simco1_judge_group(const struct simco1_judging *judging);
struct simco1_record *simco1_judge_binding(const struct simco1_judging *judging);
/* For a group, resv or bind. Call it before the model is updated. */
void simco1_judge_access(const struct simco1_judging *judging);
/* Judges and records the address sets of a 241 or 242. `fresh`: the record had none. */
void simco1_judge_sets(const struct simco1_judging *judging, struct simco1_record *record,
                       bool fresh);

/* Judges a 510, 520, 530 or 540, and updates the model. */
void simco1_judge_notification(const struct simco1_judging *judging, struct exchange *exchange);
/* The session is over, or back in CLOSED; the box may now drop its rules unannounced (8). */
void simco1_leave_session(struct simco1_connection *connection, enum session_phase phase);

#endif
