/* The oracle's part in testing excuses; see conformance/oracle/excuse.h. */
#ifndef PROTOCOLS_SIMCO3_ORACLE_EXCUSES_H
#define PROTOCOLS_SIMCO3_ORACLE_EXCUSES_H

#include "protocols/simco3/oracle/expect.h"

/* Sets the exchange's function and requirement. `answers` is the request's answer set. */
void simco3_describe_request(struct exchange *exchange, const struct transaction *transaction,
                             const struct answers *answers);

/* Sets the excuse of a described exchange, whose reply is the freedom `answer`. */
void simco3_grade_excuse(struct judging *judging, const struct answer *answer);

/* The same for an AST. `oldest` is the first request that it leaves unanswered, or NULL. */
void simco3_grade_session_end(struct judging *judging, const struct transaction *oldest);

/* Call it for each positive reply, after simco3_describe_request(). */
void simco3_remember_grant(struct judging *judging);

#endif
