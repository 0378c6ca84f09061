/* Reads one start tag as SIPp does, and writes it as XML demands. */
#ifndef SIM_SIP_IMPORT_SIPP_TAG_H
#define SIM_SIP_IMPORT_SIPP_TAG_H

#include "sim/sip/import/sipp_log.h"

struct sipp_name {
    char text[48];
};

/* Moves past an element's or attribute's name. It is empty if there is none. */
struct sipp_name sipp_take_name(const char **cursor);

/*
 * Copies the attributes and the end of a tag onto one line. `*empty` tells whether it ends in
 * "/>". False if a value has no end.
 */
bool sipp_copy_attributes(const char **cursor, struct buffer *xml, bool *empty, unsigned line,
                          struct sipp_log *log);

/* False if a '<' or '&' had to be escaped. */
bool sipp_copy_escaped(const char *text, const char *end, struct buffer *xml);

#endif
