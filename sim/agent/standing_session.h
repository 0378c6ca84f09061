/* A SIMCO 3.0 session for a rule keeper, which is established again whenever it is lost. */
#ifndef SIM_AGENT_STANDING_SESSION_H
#define SIM_AGENT_STANDING_SESSION_H

#include "sim/agent/rule_keeper.h"
#include "sim/agent/simco3_agent.h"

/* Zero it and set the first four fields. */
struct standing_session {
    struct rule_keeper *keeper;
    struct dialer *dialer;
    const struct credentials *credentials;
    sim_time timeout; /* for a reply; 0 is for ever */

    bool open;
    struct capabilities capabilities;
    struct buffer failure; /* not empty once it has given up */

    struct control_channel channel;
    struct simco3_agent agent;
    unsigned tries_left;
    struct timer redial, deadline;
};

/* Becomes the keeper's channel, and dials. */
void standing_session_start(struct standing_session *session);
/* Ends it with ST. It is over when `open` is false. */
void standing_session_end(struct standing_session *session);
void standing_session_free(struct standing_session *session);

#endif
