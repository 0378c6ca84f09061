/* Changes to a script before it is played. */
#ifndef SIM_SIP_SCRIPT_EDIT_H
#define SIM_SIP_SCRIPT_EDIT_H

#include "sim/sip/script.h"

/*
 * Leaves one dialog: what other branches say after the answer goes, as do their refusals before
 * it. An answered call that has no BYE gets one, and true is returned.
 */
bool script_complete(struct script *script);

/*
 * Sets how long an answered call lasts from its answer, or how long any other rings. What happens
 * in between keeps its share of the time. Captured media no longer fits, and is dropped.
 */
void script_set_hold(struct script *script, sim_time hold);

#endif
