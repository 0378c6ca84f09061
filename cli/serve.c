#include "cli/commands.h"
#include "conformance/files/box_file.h"
#include "sim/host/tcp.h"
#include "sim/middlebox/simco3_server.h"
#include "sim/wire/simco3.h"

static void fill_unguessable(struct middlebox *middlebox, uint8_t *bytes, size_t size)
{
    (void)middlebox;
    host_random(bytes, size);
}

static bool parse_listen(const char *text, struct endpoint *endpoint, struct buffer *error)
{
    struct buffer host = {0};
    endpoint->port = SIMCO3_PORT;
    bool valid = host_port_parse(text ? text : "127.0.0.1", &host, &endpoint->port);
    if (!valid)
        buffer_printf(error, "--listen \"%s\" is not ADDRESS:PORT or [IPV6]:PORT", text);
    valid = valid && tcp_resolve(buffer_text(&host), IP_V4, &endpoint->address, error);
    buffer_free(&host);
    return valid;
}

static void announce(const struct endpoint *endpoint)
{
    struct buffer text = {0};
    endpoint_print(&text, endpoint);
    printf("listening on %s\n", buffer_text(&text));
    fflush(stdout);
    buffer_free(&text);
}

/* Serves until SIGINT or SIGTERM, then ends the sessions with AST. */
static enum exit_status serve(const struct options *options, const struct box_definition *box,
                              const struct endpoint *endpoint, struct buffer *error)
{
    struct host_loop loop;
    struct middlebox middlebox;
    struct simco3_server server;
    struct tcp_listener listener;
    if (!host_loop_init(&loop)) {
        buffer_print(error, "cannot start the event loop");
        return EXIT_NOT_JUDGED;
    }
    middlebox_init(&middlebox, box, &loop.scheduler, options->seed);
    middlebox.fill_challenge = fill_unguessable;
    simco3_server_init(&server, &middlebox);
    bool listening = tcp_listen(&listener, &loop, endpoint, &server.acceptor, error);
    if (listening) {
        announce(&listener.bound);
        while (!loop.interruptions)
            host_loop_step(&loop);
        tcp_listener_free(&listener);
    }
    simco3_server_end_sessions(&server);
    tcp_close_all(&loop, 200 * MILLISECOND);
    middlebox_free(&middlebox);
    host_loop_free(&loop);
    return listening ? EXIT_PASSED : EXIT_BAD_INPUT;
}

enum exit_status command_serve(const struct options *options, struct buffer *error)
{
    const char *name = options->given[OPTION_BOX];
    struct box_definition box;
    struct endpoint endpoint;
    enum exit_status status = EXIT_BAD_INPUT;
    if (box_load(&box, name ? name : "napt", error) &&
        parse_listen(options->given[OPTION_LISTEN], &endpoint, error))
        status = serve(options, &box, &endpoint, error);
    box_definition_free(&box);
    return status;
}
