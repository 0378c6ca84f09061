/* Finds the main path through a scenario's optional messages, jumps and loops. */
#ifndef SIM_SIP_IMPORT_SIPP_PATH_H
#define SIM_SIP_IMPORT_SIPP_PATH_H

#include "sim/core/clock.h"
#include "sim/sip/import/sipp_scenario.h"

struct sipp_event {
    const struct sipp_step *step; /* a send or a recv; NULL for a pause */
    sim_time pause;
};

struct sipp_path {
    VECTOR(struct sipp_event) events; /* the caller frees the items */
};

/* False if no path holds an INVITE. */
bool sipp_find_path(const struct sipp_scenario *scenario, struct sipp_path *path,
                    struct sipp_log *log);

#endif
