/* The rule table: what the oracle knows of rules and groups, and how sure it is. */
#ifndef PROTOCOLS_SIMCO3_ORACLE_RULE_TABLE_H
#define PROTOCOLS_SIMCO3_ORACLE_RULE_TABLE_H

#include "protocols/simco3/oracle/model.h"

struct known_group {
    struct hash_node by_gid;
    struct list members; /* ended ones too */
    enum role owner;
    uint64_t hidden_since; /* from then on it may have members that are not listed; or 0 */
    bool current;          /* the latest group with this GID */
};

/* Whether an agent in `role` may access the rule. Profiles leave most cases open: MAYBE. */
static inline enum truth may_access(enum role role, const struct simco3_rule *rule)
{
    if (role == ROLE_ADMIN || (role == ROLE_MONITOR && rule->oracle->monitor_sees_all))
        return YES;
    if (role == ROLE_STRANGER && rule->known.owner != ROLE_STRANGER && !rule->known.owner_unsure)
        return NO;
    return role == rule->known.owner && !rule->known.owner_unsure ? YES : MAYBE;
}

/* Whether the rule existed when the middlebox processed the transaction. */
enum truth simco3_rule_present(const struct simco3_rule *rule,
                               const struct transaction *transaction);

/* Whether the rule's state and lifetime cannot have changed while the request was pending. */
bool simco3_rule_steady(const struct simco3_rule *rule, const struct transaction *transaction);

static inline bool rule_may_have_expired(const struct simco3_rule *rule)
{
    const struct oracle *oracle = rule->oracle;
    return oracle_now(oracle) >= rule->known.earliest_end - oracle->tolerances.lifetime;
}

/* Whether the rule may have ended, and a pending request may have got its PID. */
bool simco3_rule_may_be_replaced(const struct simco3_rule *rule,
                                 const struct transaction *transaction);

/* The requirement that is broken if an ended rule still exists. */
static inline enum requirement rule_end_requirement(const struct simco3_rule *rule)
{
    if (rule->known.end == RULE_EXPIRED)
        return REQ_RULE_EXPIRES;
    return rule->known.end == RULE_OVERRULED ? REQ_PDR_ENDS_CONFLICTS : REQ_DELETED_RULE_GONE;
}

/* A rule whose PID was reused before its end was announced, or NULL. */
struct simco3_rule *simco3_find_displaced(const struct oracle *oracle, uint32_t pid);

/* The latest group with this GID, or NULL. */
struct known_group *simco3_find_group(const struct oracle *oracle, uint32_t gid);

/* The request will get no reply, though the middlebox may have carried it out. */
void simco3_doubt_outcome(const struct transaction *transaction);

/* Whether the group existed. If YES, `*member_found` is a member that shows it. */
enum truth simco3_group_present(const struct known_group *group,
                                const struct transaction *transaction,
                                struct simco3_rule **member_found);

/* Adds a copy of `granted` to `group`, or to a new group if that is NULL. The scope owns it. */
struct simco3_rule *simco3_rule_add(const struct transaction *transaction,
                                    const struct simco3_rule *granted, struct known_group *group);

/* Call these before and after a change to the action or tuples of an active rule. */
void simco3_rule_unindex(struct simco3_rule *rule);
void simco3_rule_index(struct simco3_rule *rule);

/* Starts the granted lifetime, and expects an ARE on the other sessions. */
void simco3_rule_grant(struct simco3_rule *rule, const struct transaction *transaction,
                       uint32_t lifetime, enum requirement notification);

/* Sets a lifetime that began at `since` or later. Expects no ARE. */
void simco3_rule_retime(struct simco3_rule *rule, uint32_t lifetime, sim_time since);

/* Ends the rule, unless it has ended. `cause` is the request that ended it, or NULL. */
void simco3_rule_end(struct simco3_rule *rule, enum rule_end end, const struct transaction *cause);

/*
 * For a notification tolerance after the middlebox itself has ended a rule, the PID is ambiguous:
 * messages about the old rule and about a new one cannot be told apart.
 */
void simco3_pid_note_end(struct oracle *oracle, uint32_t pid);
bool simco3_pid_is_ambiguous(const struct oracle *oracle, uint32_t pid);

/* Any active rule with the PID may have ended, and no further ARE need say so. */
void simco3_pid_doubt_rules(const struct oracle *oracle, uint32_t pid);

/* Another rule has got its PID. `rule` may be NULL. */
void simco3_rule_retire(struct simco3_rule *rule);

/* Frees the rule, and clears all references to it. */
void simco3_rule_forget(struct simco3_rule *rule);

/* The active rules that may overlap A0 and A3 of `at`. The caller frees `items`. */
typedef VECTOR(struct simco3_rule *) rule_list;
rule_list simco3_rules_by_endpoints(const struct oracle *oracle, enum rule_action action,
                                    const struct tuple at[LOCATION_COUNT]);

/* Whether a session that must get an ARE for its end was open since it was last confirmed. */
bool simco3_rule_was_watched(const struct simco3_rule *rule);

#endif
