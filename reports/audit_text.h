/* What an audit left out, by cause. */
#ifndef REPORTS_AUDIT_TEXT_H
#define REPORTS_AUDIT_TEXT_H

#include "conformance/audit/audit.h"

/* One line a cause, each behind `indent`. */
void audit_print_omissions(struct buffer *out, const struct audit *audit, const char *indent);

#endif
