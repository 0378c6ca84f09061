/* The built-in call flows. */
#ifndef SIM_SIP_FLOWS_H
#define SIM_SIP_FLOWS_H

#include "sim/sip/script.h"

/* False, with the names that there are, if none has this one. */
bool flow_script(const char *name, struct script *script, struct buffer *error);

#endif
