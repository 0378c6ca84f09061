/* The groups and bindings that the run has created, and when each may or must have ended. */
#ifndef PROTOCOLS_SIMCO1_ORACLE_RULE_TABLE_H
#define PROTOCOLS_SIMCO1_ORACLE_RULE_TABLE_H

#include "conformance/oracle/deferred.h"
#include "protocols/simco1/oracle/model.h"

enum simco1_presence { ABSENT, MAYBE_PRESENT, PRESENT };

/* The latest with that ID in the scope, or NULL. */
struct simco1_record *simco1_find(const struct oracle_scope *scope, bool is_group,
                                  const struct simco1_id *id);
/* The same for all open scopes. */
struct simco1_record *simco1_find_anywhere(const struct simco1_oracle *oracle, bool is_group,
                                           const struct simco1_id *id);
/* Adds a binding to `group`, or a group if that is NULL. NULL if the reply's ID is unusable. */
struct simco1_record *simco1_add_record(const struct simco1_judging *judging,
                                        struct simco1_record *group);
/* Gives the record the reply's timeout. */
void simco1_renew(struct simco1_record *record, const struct simco1_judging *judging);
/* The record may last until `end`, if that is later than was known. */
void simco1_prolong(struct simco1_record *record, sim_time end);
/* Whether the record existed when the request was processed. `record` may be NULL. */
enum simco1_presence simco1_presence(const struct simco1_record *record,
                                     const struct simco1_judging *judging);
bool simco1_may_have_expired(const struct simco1_record *record);
bool simco1_is_in_doubt(const struct simco1_record *record); /* it may have ended unseen */
/* The requirement that is broken if an absent record still exists. */
enum simco1_requirement simco1_end_requirement(const struct simco1_record *record);
/* Ends it and its members. `on` is the connection whose reply says so, or NULL. */
void simco1_end(struct simco1_record *record, enum rule_end end, enum simco1_requirement by,
                const struct simco1_connection *on);
void simco1_forget_records(struct oracle_scope *scope); /* frees them, and reports nothing */

/* Marks the record as raced if another connection may be changing it. It may be NULL. */
void simco1_detect_race(const struct simco1_judging *judging, struct simco1_record *record);
/* The connection is gone, and its unanswered requests may or may not have been carried out. */
void simco1_abandon_requests(const struct simco1_connection *connection);
/* Whether the request may have met an older record with this identifier. */
bool simco1_may_have_met_older(const struct simco1_judging *judging,
                               const struct simco1_record *record);
/* Ends the record, unless the request may have met an older one. */
void simco1_apply_removal(const struct simco1_judging *judging, struct simco1_record *record,
                          enum simco1_requirement by);
bool simco1_is_raced(const struct simco1_record *record); /* or its group */

/* Takes ownership of the finding. It is reported unless the record's end is announced in time. */
void simco1_defer(struct oracle_scope *scope, struct simco1_record *record,
                  struct finding *finding);
/* Withdraws the deferred violations of the record, and of its members. */
void simco1_withdraw_deferred(const struct simco1_record *record);

#endif
