#include "conformance/run/testbed.h"

#include "sim/wire/simco3.h"

static const struct link_quality control_link = {.delay = MILLISECOND, .jitter = MILLISECOND / 2};

static struct simulated_testbed *as_simulated(struct testbed *testbed)
{
    return CONTAINER_OF(testbed, struct simulated_testbed, testbed);
}

static void build_world(struct simulated_testbed *simulated, uint64_t seed)
{
    middlebox_init(&simulated->middlebox, simulated->box, &simulated->scheduler, seed);
    simco3_server_init(&simulated->server, &simulated->middlebox);
    pipe_network_init(&simulated->network, &simulated->scheduler, &simulated->server.acceptor,
                      control_link, seed);
}

void simulated_testbed_free(struct simulated_testbed *simulated)
{
    simco3_server_end_sessions(&simulated->server);
    pipe_network_free(&simulated->network);
    middlebox_free(&simulated->middlebox);
    scheduler_free(&simulated->scheduler);
}

static void renew(struct testbed *testbed, uint64_t seed)
{
    struct simulated_testbed *simulated = as_simulated(testbed);
    simulated_testbed_free(simulated);
    build_world(simulated, seed);
    if (simulated->signals)
        host_loop_poll(simulated->signals);
}

static void step_virtual(struct testbed *testbed)
{
    scheduler_step(testbed->scheduler);
}

void simulated_testbed_init(struct simulated_testbed *simulated, const struct box_definition *box,
                            uint64_t seed, struct host_loop *signals)
{
    static const unsigned never = 0;
    *simulated = (struct simulated_testbed){
        .testbed = {.scheduler = &simulated->scheduler,
                    .dialer = &simulated->network.dialer,
                    .dataplane = &simulated->middlebox.dataplane,
                    .address = box->name,
                    .step = step_virtual,
                    .renew = renew,
                    .interruptions = signals ? &signals->interruptions : &never},
        .box = box,
        .signals = signals};
    build_world(simulated, seed);
}

static void step_real(struct testbed *testbed)
{
    host_loop_step(CONTAINER_OF(testbed, struct tcp_testbed, testbed)->dialer.loop);
}

void tcp_testbed_init(struct tcp_testbed *tcp, struct host_loop *loop, const char *target,
                      enum ip_version preferred)
{
    struct buffer host = {0};
    uint16_t port = SIMCO3_PORT;
    host_port_parse(target, &host, &port);
    tcp_dialer_init(&tcp->dialer, loop, buffer_text(&host), port, preferred);
    tcp->testbed = (struct testbed){.scheduler = &loop->scheduler,
                                    .dialer = &tcp->dialer.dialer,
                                    .address = target,
                                    .step = step_real,
                                    .interruptions = &loop->interruptions};
    buffer_free(&host);
}

void tcp_testbed_free(struct tcp_testbed *tcp)
{
    tcp_close_all(tcp->dialer.loop, 50 * MILLISECOND);
    tcp_dialer_free(&tcp->dialer);
}
