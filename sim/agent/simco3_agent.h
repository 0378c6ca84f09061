/* The agent's end of one SIMCO 3.0 connection: TIDs, framing and credentials. */
#ifndef SIM_AGENT_SIMCO3_AGENT_H
#define SIM_AGENT_SIMCO3_AGENT_H

#include "sim/agent/credentials.h"
#include "sim/wire/simco3_framer.h"

struct simco3_agent;

struct simco3_agent_handler {
    void (*connected)(struct simco3_agent *agent);
    /* Each whole message, well-formed or not. The handler must not free the agent. */
    void (*received)(struct simco3_agent *agent, struct span frame);
    void (*closed)(struct simco3_agent *agent, const char *cause);
};

struct simco3_agent {
    const struct simco3_agent_handler *handler;
    const struct credentials *credentials;
    struct stream *stream; /* NULL once either side has closed */
    struct simco3_framer framer;
    uint32_t next_tid;
    bool connected;
};

void simco3_agent_dial(struct simco3_agent *agent, struct dialer *dialer,
                       const struct credentials *credentials,
                       const struct simco3_agent_handler *handler, uint32_t first_tid);
void simco3_agent_write(struct simco3_agent *agent, struct span bytes);
void simco3_agent_close(struct simco3_agent *agent, enum stream_ending ending);
void simco3_agent_free(struct simco3_agent *agent);

#endif
