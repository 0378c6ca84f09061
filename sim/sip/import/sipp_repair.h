/* SIPp has a lenient parser of its own, so scenarios in use are often not well-formed XML. */
#ifndef SIM_SIP_IMPORT_SIPP_REPAIR_H
#define SIM_SIP_IMPORT_SIPP_REPAIR_H

#include "sim/sip/import/sipp_log.h"

/*
 * Writes the <scenario> element as well-formed XML, with each tag on the line where it began.
 * Comments, the declaration and the DTD are dropped, so no entity or encoding is ever declared.
 */
bool sipp_repair(struct span text, struct buffer *xml, struct sipp_log *log);

#endif
