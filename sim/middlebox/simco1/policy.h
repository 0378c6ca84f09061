/* The group and binding state machines of SIMCO/1.0 (5.3, 5.4), on the rule engine. */
#ifndef SIM_MIDDLEBOX_SIMCO1_POLICY_H
#define SIM_MIDDLEBOX_SIMCO1_POLICY_H

#include "sim/middlebox/engine.h"
#include "sim/wire/simco1.h"

/* Carries out a group, resv or bind request. */
struct simco1_message simco1_policy_answer(struct engine_session *session,
                                           const struct simco1_message *request);

#endif
