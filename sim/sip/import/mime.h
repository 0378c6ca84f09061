/* Headers and bodies, as a SIP message and the parts of a multipart body share them. */
#ifndef SIM_SIP_IMPORT_MIME_H
#define SIM_SIP_IMPORT_MIME_H

#include "sim/sip/scan.h"

struct mime_entity {
    struct span headers, body;
};

struct mime_entity mime_split(struct span text);

/* The first such header's value, with any folded lines; empty if there is none. */
struct span mime_header(struct span headers, const char *name, const char *compact_name);

/* The value of ";name=value", without quotes; empty if there is none. */
struct span mime_parameter(struct span value, const char *name);

/* What is declared, or looks, to be the session description; empty if there is none. */
struct span mime_find_sdp(struct mime_entity entity);

#endif
