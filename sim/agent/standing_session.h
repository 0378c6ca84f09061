/* A session for a rule keeper, which is established again whenever it is lost. */
#ifndef SIM_AGENT_STANDING_SESSION_H
#define SIM_AGENT_STANDING_SESSION_H

#include "sim/agent/agent_link.h"
#include "sim/agent/interpreter.h"

/* Zero it and set the first five fields. */
struct standing_session {
    enum dialect dialect;
    struct rule_keeper *keeper;
    struct dialer *dialer;
    const struct credentials *credentials;
    sim_time timeout; /* for a reply; 0 is for ever */

    struct capabilities capabilities;
    struct buffer failure; /* not empty once it has given up */

    struct control_channel channel;
    struct interpreter interpreter;
    struct agent_link agent;
    unsigned tries_left;
    size_t unanswered; /* requests on this connection */
    bool ending;
    struct timer redial, deadline;
};

/* Becomes the keeper's channel, and dials. */
void standing_session_start(struct standing_session *session);

static inline bool standing_session_is_open(const struct standing_session *session)
{
    return session->interpreter.open;
}

/* Begins to end it in the protocol's way. */
void standing_session_end(struct standing_session *session);
void standing_session_free(struct standing_session *session);

#endif
