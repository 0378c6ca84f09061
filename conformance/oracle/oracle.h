/*
 * The oracle: a passive model that sees every message of a run and knows which answers and
 * notifications the specification allows. It shares the codec with the reference middlebox and no
 * decision.
 *
 * Messages on different connections have no known order, and a middlebox may end a rule at any
 * time. So the oracle reasons with yes, no and maybe, and some judgements stay open until
 * oracle_settle().
 */
#ifndef CONFORMANCE_ORACLE_ORACLE_H
#define CONFORMANCE_ORACLE_ORACLE_H

#include "conformance/oracle/finding.h"
#include "conformance/oracle/requirement.h"
#include "sim/core/flow_index.h"
#include "sim/core/list.h"
#include "sim/core/scheduler.h"
#include "sim/wire/simco3.h"

struct tolerances {
    sim_time lifetime;     /* on expiry, remaining lifetimes and the 60 s stall */
    sim_time notification; /* how late an owed notification or close may come */
    sim_time grace;        /* how long to listen, after a round trip, for what must not come */
};

/*
 * An ARE for an unknown PID is normally somebody else's rule. If it has this lifetime and follows
 * a refused request for just that, it announces the refused rule.
 */
enum { TELLTALE_LIFETIME = 47 };

enum rule_end {
    RULE_LIVES,
    RULE_DELETED,
    RULE_EXPIRED,
    RULE_OVERRULED, /* by a disable rule */
    RULE_ENDED_EARLY,
};

enum session_phase {
    PHASE_CLOSED,
    PHASE_NOAUTH,
    PHASE_OPEN,
    PHASE_ENDING, /* the session is over; the connection has yet to close */
    PHASE_GONE,
};

struct oracle;
struct oracle_connection;
struct known_group;
struct known_mapping;

/* A rule that the run made. It stays valid, also after its end, until its scope closes. */
struct known_rule {
    uint32_t pid, gid;
    enum rule_action action;
    enum rule_end end;
    enum role owner;
    struct enable_parameters enable;
    struct tuple at[LOCATION_COUNT]; /* as requested and as granted */
    bool has_inside;                 /* the reply had A1 */
    uint16_t reserved_range;
    uint32_t requested, granted;
    sim_time earliest_end, latest_end; /* before tolerances */

    unsigned removal_tries; /* the caller's to count */

    /* The rest is the oracle's own. Sequence numbers order all messages of the run. */
    struct oracle_scope *scope;
    struct known_group *group;
    uint64_t born, changed, confirmed, refused, ended;
    const struct oracle_connection *creator, *last_requester;
    uint8_t granted_locations[LOCATION_COUNT];
    uint64_t owner_name; /* a hash; 0 until reported */
    bool owner_unsure;   /* another agent has enabled it, or joined it to its group */
    bool doubtful;       /* it may have changed or ended unseen */
    bool current;        /* the latest rule with this PID */
    struct timer expiry;
    struct hash_node by_pid, by_endpoints;
    struct known_mapping *mappings[2]; /* of A1 and A2 */
    struct list_node of_scope, of_group, of_mapping[2];
};

/*
 * The connections and rules of one scenario. What is owed or forbidden is judged within a scope;
 * across scopes only identifiers and addresses must not collide. Zero it and set the callbacks,
 * none of which may call the oracle.
 */
struct oracle_scope {
    void (*report)(struct oracle_scope *scope, struct finding *finding); /* takes it over */
    void (*exercised)(struct oracle_scope *scope, enum requirement requirement);
    /* RULE_ENDED_EARLY is a freedom, and is reported here alone. */
    void (*rule_ended)(struct oracle_scope *scope, const struct known_rule *rule);
    void (*progressed)(struct oracle_scope *scope); /* something awaited may have happened */

    struct oracle *oracle;
    struct list rules, connections, suspicions;
    struct {
        uint64_t sent;
        sim_time answered_at;
        uint32_t lifetime;
        uint16_t code;
    } refused; /* the latest request for a new rule, if it was refused */
};

enum standing {
    STANDING_RIGHT,
    STANDING_TOLERATED, /* right under another reading; a note was reported */
    STANDING_FREEDOM,   /* allowed by a freedom such as lack of resources */
    STANDING_SUSPECT,   /* wrong, unless a notification that a rule ended is on its way */
    STANDING_WRONG,
};

/* A reply, as judged. */
struct exchange {
    uint32_t tid;
    uint16_t reply_type;
    enum standing standing;
    bool uncertain;          /* it hung on a rule that may or may not have ended */
    const char *if_repeated; /* the requirement that a freedom breaks if it comes every time */
    struct known_rule *rule; /* the one made or named, if the run made it */
};

struct oracle *oracle_new(struct scheduler *scheduler, const struct tolerances *tolerances);
void oracle_free(struct oracle *oracle); /* after all scopes have closed */

void oracle_scope_open(struct oracle *oracle, struct oracle_scope *scope);
void oracle_scope_close(struct oracle_scope *scope);

/* The connection lives as long as the scope. Connections with one role are one agent. */
struct oracle_connection *oracle_connect(struct oracle_scope *scope, enum role role);

/* Bytes from the agent, in any pieces. */
void oracle_sent(struct oracle_connection *connection, struct span bytes);

/* One message from the middlebox. True, with `exchange` filled, if it answers a request. */
bool oracle_received(struct oracle_connection *connection, struct span frame,
                     struct exchange *exchange);

/* The middlebox closed. False if nothing explains that; only the caller can tell if it died. */
bool oracle_lost(struct oracle_connection *connection);

/* The agent closed, or gave up. */
void oracle_dropped(struct oracle_connection *connection);

enum session_phase oracle_phase(const struct oracle_connection *connection);
size_t oracle_unanswered(const struct oracle_connection *connection);
bool oracle_mid_message(const struct oracle_connection *connection); /* of the agent's */

/* What the middlebox may do next, for a report that it closed or stayed silent instead. */
enum requirement oracle_awaited(const struct oracle_connection *connection,
                                struct buffer *acceptable);

/* When the middlebox must have given up on a partial request; TIME_NEVER without one. */
sim_time oracle_stall_deadline(const struct oracle_connection *connection);

/* Until when it is worth waiting for what the scope is still owed; 0 if nothing is. */
sim_time oracle_owed_until(const struct oracle_scope *scope);

/* Judges what is still open: whatever was owed and has not come is missing. */
void oracle_settle(struct oracle_scope *scope);

/* The same two for STANDING_SUSPECT alone. */
sim_time oracle_suspicious_until(const struct oracle_scope *scope);
void oracle_settle_suspicions(struct oracle_scope *scope);

/* The middlebox has been restarted without persistence, so the scope's rules may be gone. */
void oracle_doubt_rules(struct oracle_scope *scope);

/* From now on the scope's rules are as unknown as anybody's. Pointers to them are void. */
void oracle_forget_rules(struct oracle_scope *scope);

/* The living or ended rule of the run that last had this PID, or NULL. */
struct known_rule *oracle_rule(const struct oracle *oracle, uint32_t pid);

#endif
