/* Builds the answer set of a request. */
#ifndef PROTOCOLS_SIMCO1_ORACLE_EXPECT_H
#define PROTOCOLS_SIMCO1_ORACLE_EXPECT_H

#include "conformance/oracle/answers.h"
#include "protocols/simco1/oracle/rule_table.h"

/* Only the first entry for a type counts. Each exercises the set's current `requirement`. */
static inline void add_first(struct answers *answers, int type, enum judgement judgement,
                             unsigned ruling)
{
    if (!answers_find(answers, type))
        answers_add(answers,
                    (struct answer){type, judgement, answers->requirement, ruling, STAYS_OPEN});
}

static inline void allow(struct answers *answers, int type)
{
    add_first(answers, type, JUDGED_CORRECT, 0);
}

static inline void tolerate(struct answers *answers, int type, enum simco1_ruling ruling)
{
    add_first(answers, type, JUDGED_TOLERATED, ruling);
}

static inline void free_to(struct answers *answers, int type)
{
    add_first(answers, type, JUDGED_FREEDOM, 0);
}

/* Whether the box may discard the request without a reply, in the connection's present state. */
bool simco1_may_discard(const struct simco1_connection *connection,
                        const struct simco1_request *request);
/* Whether it has a number that may be too large for the box, and that the box did not assign. */
bool simco1_is_oversized(const struct simco1_judging *judging);
/* Initializes and fills `answers`. Also sets `group` and `binding` of `judging`. */
void simco1_expect(struct simco1_judging *judging, struct answers *answers);
/* Its part for a well-formed resv or bind whose group may exist. */
void simco1_expect_binding(const struct simco1_judging *judging, struct answers *answers);
/* Three parts of that, for a request which is refused in any case. They only add answers. */
void simco1_expect_bid_refusals(const struct simco1_judging *judging, struct answers *answers);
void simco1_expect_state_refusals(const struct simco1_judging *judging, struct answers *answers);
void simco1_expect_failed_checks(const struct simco1_judging *judging, struct answers *answers);
/* Whether the code fits something in a resv or bind that a box for plain UDP flows may refuse. */
bool simco1_names_optional_feature(const struct simco1_judging *judging, int code);
/* Whether its addresses lie in the profile's networks, and have the IP versions assumed. */
bool simco1_has_usual_addresses(const struct simco1_judging *judging);

/* Sets the exchange's function and requirement. `answers` is the request's answer set. */
void simco1_describe_request(struct exchange *exchange, const struct simco1_judging *judging,
                             const struct answers *answers);
/* Sets the excuse of a described exchange, whose reply is a freedom. */
void simco1_grade_excuse(struct exchange *exchange, const struct simco1_judging *judging,
                         const struct answers *answers);
/* Does both for a 520, and the first request that it leaves unanswered. */
void simco1_grade_session_end(struct exchange *exchange, const struct simco1_judging *notice);

/* Whether the set lies in the profile's network on that side. */
bool simco1_is_on_side(const struct simco1_oracle *oracle, const struct simco1_set *set,
                       enum side side);
enum { NO_SIDES = 2 };
/* Which set of a request is the internal one by the profile's networks; or NO_SIDES. */
size_t simco1_internal_set(const struct simco1_oracle *oracle,
                           const struct simco1_message *request);
/* Whether the request repeats what the record was granted for, or completes its reservation. */
bool simco1_is_unchanged(const struct simco1_record *record, const struct simco1_message *request);

#endif
