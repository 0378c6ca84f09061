#include "sim/middlebox/access.h"

#include "sim/wire/token.h"

static bool may_come_from(const struct agent_definition *agent, const struct ip_address *source)
{
    return agent->source.address.version == IP_ANY || ip_prefix_contains(&agent->source, source);
}

const struct agent_definition *access_by_source(const struct box_definition *box,
                                                const struct ip_address *source)
{
    VECTOR_EACH (const struct agent_definition, agent, box->agents)
        if (may_come_from(agent, source))
            return agent->secret ? NULL : agent;
    return NULL;
}

bool access_can_challenge(const struct box_definition *box, const struct ip_address *source)
{
    VECTOR_EACH (const struct agent_definition, agent, box->agents)
        if (agent->secret && may_come_from(agent, source))
            return true;
    return false;
}

const struct agent_definition *access_by_token(const struct box_definition *box,
                                               const struct ip_address *source,
                                               struct span challenge, struct span token)
{
    VECTOR_EACH (const struct agent_definition, agent, box->agents)
        if (agent->secret && may_come_from(agent, source) &&
            token_verify(token, TOKEN_OF_AGENT,
                         (struct token_key){agent->name, span_of_text(agent->secret)}, challenge))
            return agent;
    return NULL;
}
