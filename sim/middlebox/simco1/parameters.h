/* From a binding parameter set to the engine's tuples, with the checks of 5.4.1. */
#ifndef SIM_MIDDLEBOX_SIMCO1_PARAMETERS_H
#define SIM_MIDDLEBOX_SIMCO1_PARAMETERS_H

#include "sim/middlebox/engine.h"
#include "sim/wire/simco1.h"

/* Returns the negative reply, or 0. */
uint16_t simco1_read_parameters(const struct box_definition *box,
                                const struct simco1_message *request, struct rule_request *wish);

#endif
