#include "tests/mutants/surroundings.h"

#include "tests/mutants/switch.h"

enum { MOST_RULES_WITH_ONE_HASH = 1000 };

bool mutant_hashes_collide;

static struct simulated_testbed *simulated;
static struct testbed plain;

static bool has_role(const struct ip_address *peer, enum role role)
{
    VECTOR_EACH (const struct agent_definition, agent, simulated->box.agents)
        if (agent->role == role && ip_equal(&agent->source.address, peer))
            return true;
    return false;
}

static bool lists_certificate(void)
{
    VECTOR_EACH (const struct agent_definition, agent, simulated->box.agents)
        if (agent->certificate)
            return true;
    return false;
}

static const char *name_of(const struct ip_address *peer)
{
    static struct buffer names[UINT8_MAX + 1]; /* by the address's last octet */
    struct buffer *name = &names[peer->bytes[ip_size(peer->version) - 1]];
    if (!name->size)
        ip_print(name, peer);
    return buffer_text(name);
}

static void accept_stream(struct acceptor *acceptor, struct stream *stream,
                          const struct ip_address *peer)
{
    static const struct ip_address unlisted = {IP_V4, {127, 0, 0, 99}};
    struct engine *engine = simulated->testbed.engine;
    (void)acceptor;
    engine->next_pid = engine->next_gid = UINT32_MAX;
    if (lists_certificate())
        stream->certified_name = has_role(peer, ROLE_MONITOR) ? NULL : name_of(peer);
    else if (has_role(peer, ROLE_DENIED))
        peer = &unlisted;
    simulated->device.acceptor->accept(simulated->device.acceptor, stream, peer);
}

static struct acceptor acceptor = {accept_stream};

static void renew(struct testbed *testbed, uint64_t seed)
{
    plain.renew(testbed, seed);
    simulated->network.acceptor = &acceptor;
    engine_limit_agents(testbed->engine, testbed->box->agent_share);
}

static enum command_state run_command(struct testbed *testbed, enum device_command command,
                                      bool begin, struct buffer *error)
{
    enum command_state state = plain.run_command(testbed, command, begin, error);
    simulated->network.acceptor = &acceptor;
    return state;
}

void surroundings_start(struct simulated_testbed *testbed)
{
    simulated = testbed;
    plain = simulated->testbed;
    simulated->testbed.renew = renew;
    simulated->testbed.run_command = run_command;
    mutant_hashes_collide = simulated->box.max_rules <= MOST_RULES_WITH_ONE_HASH;
}

void surroundings_end(void)
{
    mutant_hashes_collide = false;
}
