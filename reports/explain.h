/* The words about a result that the terminal and JUnit share. All of it is safe to print. */
#ifndef REPORTS_EXPLAIN_H
#define REPORTS_EXPLAIN_H

#include "conformance/results.h"

/* One line: the requirement's section and ID if there is one, then the cause. */
void explain_briefly(struct buffer *out, const struct run *run, const struct finding *finding);

/* Place, requirement, acceptable answers, what came, the exchange, and how to run it again. */
void explain_fully(struct buffer *out, const struct run *run, const struct suite *suite,
                   const struct result *result);

/* Appends a word so that a POSIX shell reads it back unchanged. */
void shell_quote(struct buffer *out, const char *word);

#endif
