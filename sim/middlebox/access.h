/* Who an agent is: by its source address, or by its answer to a challenge. */
#ifndef SIM_MIDDLEBOX_ACCESS_H
#define SIM_MIDDLEBOX_ACCESS_H

#include "sim/middlebox/box.h"

/* The agent that a source address stands for without further proof, or NULL. */
const struct agent_definition *access_by_source(const struct box_definition *box,
                                                const struct ip_address *source);

/* Whether some agent with a secret may come from that address. */
bool access_can_challenge(const struct box_definition *box, const struct ip_address *source);

/* The agent whose secret made the token, or NULL. */
const struct agent_definition *access_by_token(const struct box_definition *box,
                                               const struct ip_address *source,
                                               struct span challenge, struct span token);

#endif
