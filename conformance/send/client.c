#include "conformance/send/client.h"

#include <stdlib.h>

#include "sim/wire/simco3_diagnose.h"
#include "sim/wire/simco3_print.h"

struct letter {
    struct list_node node;
    struct buffer frame;
};

static void on_connected(struct agent_link *agent)
{
    (void)agent; /* its flag is enough */
}

static void on_received(struct agent_link *agent, struct span frame)
{
    struct letter *letter = memory_new(sizeof(*letter));
    buffer_append(&letter->frame, frame.data, frame.size);
    list_append(&CONTAINER_OF(agent, struct client, agent)->inbox, &letter->node);
}

static void on_closed(struct agent_link *agent, const char *cause)
{
    buffer_print(&CONTAINER_OF(agent, struct client, agent)->closing_cause, cause);
}

static void on_deadline(struct timer *timer)
{
    (void)timer; /* it has woken the loop, and is idle now */
}

static void set_deadline(struct client *client, sim_time wait)
{
    struct scheduler *scheduler = &client->loop->scheduler;
    host_loop_sync(client->loop);
    client->deadline.fire = on_deadline;
    timer_start(scheduler, &client->deadline, scheduler->now + wait);
}

static void add_diagnosis(struct client *client, struct span bytes)
{
    const char *hint = bytes.size ? simco3_diagnose(bytes) : NULL;
    if (hint)
        buffer_printf(&client->failure, "\n%s", hint);
}

static void reject_frame(struct client *client, const char *what)
{
    buffer_printf(&client->failure, "it sent %s: ", what);
    simco3_print(&client->failure, buffer_span(&client->frame));
    add_diagnosis(client, buffer_span(&client->frame));
}

static bool pop_frame(struct client *client)
{
    struct letter *letter = LIST_ITEM(list_pop(&client->inbox), struct letter, node);
    if (!letter)
        return false;
    buffer_free(&client->frame);
    client->frame = letter->frame;
    free(letter);
    return true;
}

enum arrival { NOTHING, REPLY, NOTIFICATION };

/* Takes the next message that has come. An undefined refusal still refuses. */
static enum arrival take(struct client *client)
{
    if (client->failure.size)
        return NOTHING;
    if (!pop_frame(client)) {
        if (!client->agent.stream)
            buffer_printf(&client->failure, "%s: %s",
                          client->agent.connected ? "the connection was lost" : "cannot connect",
                          buffer_text(&client->closing_cause));
        return NOTHING;
    }
    enum simco3_decoding result =
        simco3_decode(buffer_span(&client->frame), &client->message, NULL);
    unsigned basic = simco3_basic_type(client->message.type);
    bool undefined =
        result == SIMCO3_UNKNOWN_TYPE && (basic == SIMCO3_NEGATIVE || basic == SIMCO3_NOTIFICATION);
    if (result != SIMCO3_DECODED && !undefined) {
        reject_frame(client, "what cannot be decoded");
        return NOTHING;
    }
    if (basic != SIMCO3_NOTIFICATION)
        return REPLY;
    if (client->notified)
        client->notified(client, buffer_span(&client->frame));
    if (client->message.type == SIMCO3_AST) {
        client->open = false;
        client->terminated = true;
        buffer_print(&client->failure, "it ended the session with AST");
    }
    return NOTIFICATION;
}

/* NOTHING after a failure, a new interruption, or the deadline if the wait is `limited`. */
static enum arrival await(struct client *client, bool limited, unsigned interruptions)
{
    enum arrival arrival = NOTHING;
    while ((arrival = take(client)) == NOTHING && !client->failure.size &&
           client->loop->interruptions == interruptions &&
           (!limited || timer_is_pending(&client->deadline)))
        host_loop_step(client->loop);
    return arrival;
}

static void give_up(struct client *client, const char *awaited)
{
    if (client->failure.size)
        return;
    if (timer_is_pending(&client->deadline)) {
        buffer_printf(&client->failure, "interrupted while waiting for a %s", awaited);
        return;
    }
    buffer_printf(&client->failure, "no %s within ", awaited);
    text_print_seconds(&client->failure, client->timeout);
    buffer_print(&client->failure, " s");
    add_diagnosis(client, framer_rest(&client->agent.framer));
}

/* RFC 4540 5: the positive replies that each request can get. */
static bool answers(uint16_t request, uint16_t reply)
{
    static const uint16_t others[][2] = {
        {SIMCO3_SE, SIMCO3_SA_REPLY},   {SIMCO3_SA, SIMCO3_SE_REPLY},
        {SIMCO3_PEA, SIMCO3_PER_REPLY}, {SIMCO3_PLC, SIMCO3_PRD_REPLY},
        {SIMCO3_PRS, SIMCO3_PES_REPLY}, {SIMCO3_PRS, SIMCO3_PDS_REPLY},
    };
    for (size_t i = 0; i < COUNT_OF(others); i++)
        if (others[i][0] == request && others[i][1] == reply)
            return true;
    return simco3_basic_type(reply) == SIMCO3_NEGATIVE ||
           (request != SIMCO3_SA && reply == (SIMCO3_POSITIVE << 8 | (request & 0xff)));
}

static void write_request(struct client *client, struct simco3_message *request)
{
    struct buffer bytes = {0};
    request->tid = client->agent.next_tid++;
    simco3_encode(&bytes, request);
    agent_link_write(&client->agent, buffer_span(&bytes));
    buffer_free(&bytes);
}

bool client_ask(struct client *client, struct simco3_message *request)
{
    unsigned interruptions = client->loop->interruptions;
    enum arrival arrival = NOTIFICATION;
    write_request(client, request);
    set_deadline(client, client->timeout);
    while (arrival == NOTIFICATION)
        arrival = await(client, true, interruptions);
    if (arrival == NOTHING)
        give_up(client, "reply");
    else if (client->message.tid != request->tid)
        reject_frame(client, "a reply with another TID than the request's");
    else if (!answers(request->type, client->message.type))
        reject_frame(client, "a reply that does not fit the request");
    timer_cancel(&client->loop->scheduler, &client->deadline);
    return !client->failure.size;
}

static bool authenticate(struct client *client)
{
    struct simco3_message request = {.type = SIMCO3_SA};
    struct buffer token = {0};
    if (simco3_has(&client->message, SIMCO3_CHALLENGE) &&
        credentials_answer(client->agent.credentials, client->message.challenge, &token,
                           &client->failure))
        simco3_include(&request, SIMCO3_TOKEN);
    request.token = buffer_span(&token);
    bool answered = !client->failure.size && client_ask(client, &request);
    buffer_free(&token);
    return answered;
}

bool client_establish(struct client *client, struct dialer *dialer,
                      const struct credentials *credentials)
{
    static const struct agent_link_handler handler = {on_connected, on_received, on_closed};
    struct agent_link *agent = &client->agent;
    agent_link_dial(agent, DIALECT_SIMCO3, dialer, credentials, &handler, 1);
    set_deadline(client, client->timeout);
    while (!agent->connected && agent->stream && timer_is_pending(&client->deadline) &&
           !client->loop->interruptions)
        host_loop_step(client->loop);
    if (!agent->connected) {
        take(client);
        give_up(client, agent_link_awaited(agent));
        return false;
    }
    bool answered = client_ask(client, &(struct simco3_message){.type = SIMCO3_SE, .major = 3}) &&
                    (client->message.type != SIMCO3_SA_REPLY || authenticate(client));
    client->open = answered && client->message.type == SIMCO3_SE_REPLY;
    return answered;
}

void client_watch(struct client *client, sim_time duration, uint32_t events)
{
    enum arrival arrival = NOTIFICATION;
    if (duration)
        set_deadline(client, duration);
    for (uint32_t seen = 0; arrival == NOTIFICATION && (!events || seen < events); seen++)
        arrival = await(client, duration != 0, 0);
    if (arrival == REPLY)
        reject_frame(client, "a message that nothing asked for");
    timer_cancel(&client->loop->scheduler, &client->deadline);
}

void client_catch_up(struct client *client)
{
    enum arrival arrival = NOTIFICATION;
    while (arrival == NOTIFICATION)
        arrival = take(client);
    if (arrival == REPLY)
        reject_frame(client, "a message that nothing asked for");
}

bool client_end(struct client *client)
{
    struct simco3_message request = {.type = SIMCO3_ST};
    if (!client->open)
        return true;
    client->open = false;
    client->notified = NULL;
    if (client->failure.size) { /* a middlebox that has failed once is not waited for again */
        write_request(client, &request);
        return true;
    }
    if (client_ask(client, &request) && client->message.type != SIMCO3_ST_REPLY)
        reject_frame(client, "a refusal");
    return !client->failure.size || client->terminated;
}

void client_free(struct client *client)
{
    timer_cancel(&client->loop->scheduler, &client->deadline);
    agent_link_free(&client->agent);
    while (pop_frame(client))
        continue;
    buffer_free(&client->frame);
    buffer_free(&client->failure);
    buffer_free(&client->closing_cause);
}
