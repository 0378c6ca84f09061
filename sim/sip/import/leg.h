/* Chooses the messages of a call that go into its script. */
#ifndef SIM_SIP_IMPORT_LEG_H
#define SIM_SIP_IMPORT_LEG_H

#include "sim/sip/import/seen_call.h"

/* Marks the leg's observations as kept, and makes up for what it lacks from the other hops. */
void leg_select(struct seen_call *call);

#endif
