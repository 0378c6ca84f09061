#include "sim/agent/simco3_agent.h"

static void connected(void *context)
{
    struct simco3_agent *agent = context;
    agent->connected = true;
    agent->handler->connected(agent);
}

/* Bytes that cannot begin a message would leave the agent waiting for a made-up length. */
static bool is_gibberish(struct span rest)
{
    return rest.size >= SIMCO3_HEADER_SIZE &&
           (rest.data[0] < SIMCO3_REQUEST || rest.data[0] > SIMCO3_NOTIFICATION);
}

static void received(void *context, struct span bytes)
{
    struct simco3_agent *agent = context;
    struct span frame;
    simco3_framer_push(&agent->framer, bytes);
    while (agent->stream && simco3_framer_next(&agent->framer, &frame))
        agent->handler->received(agent, frame);
    frame = simco3_framer_rest(&agent->framer);
    if (agent->stream && is_gibberish(frame)) {
        agent->handler->received(agent, frame);
        simco3_framer_free(&agent->framer);
    }
}

static void closed(void *context, const char *cause)
{
    struct simco3_agent *agent = context;
    agent->stream = NULL;
    agent->handler->closed(agent, cause);
}

void simco3_agent_dial(struct simco3_agent *agent, struct dialer *dialer,
                       const struct credentials *credentials,
                       const struct simco3_agent_handler *handler, uint32_t first_tid)
{
    static const struct stream_handler stream_handler = {connected, received, closed};
    *agent = (struct simco3_agent){
        .handler = handler, .credentials = credentials, .next_tid = first_tid};
    agent->stream = dialer->dial(dialer, &credentials->calling);
    agent->stream->handler = &stream_handler;
    agent->stream->context = agent;
}

void simco3_agent_write(struct simco3_agent *agent, struct span bytes)
{
    if (agent->stream)
        agent->stream->write(agent->stream, bytes);
}

void simco3_agent_close(struct simco3_agent *agent, enum stream_ending ending)
{
    if (agent->stream)
        agent->stream->close(agent->stream, ending);
    agent->stream = NULL;
}

void simco3_agent_free(struct simco3_agent *agent)
{
    simco3_agent_close(agent, STREAM_FINISH);
    simco3_framer_free(&agent->framer);
}
