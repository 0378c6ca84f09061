#include "sim/agent/standing_session.h"

#include "sim/wire/simco3_print.h"

#define REDIAL_PAUSE SECOND
enum { TRIES_AFTER_LOSS = 4 };

static struct standing_session *session_of(struct simco3_agent *agent)
{
    return CONTAINER_OF(agent, struct standing_session, agent);
}

static void watch_for_reply(struct standing_session *session)
{
    struct scheduler *scheduler = session->keeper->scheduler;
    if (session->timeout && !session->deadline.position)
        timer_start(scheduler, &session->deadline, scheduler->now + session->timeout);
}

static void write_request(struct standing_session *session, struct simco3_message *request)
{
    struct buffer bytes = {0};
    request->tid = session->agent.next_tid++;
    simco3_encode(&bytes, request);
    simco3_agent_write(&session->agent, buffer_span(&bytes));
    buffer_free(&bytes);
    watch_for_reply(session);
}

static void hang_up(struct standing_session *session, enum stream_ending ending)
{
    session->open = false;
    simco3_agent_close(&session->agent, ending);
    timer_cancel(session->keeper->scheduler, &session->deadline);
}

static void lose(struct standing_session *session, const char *cause)
{
    struct scheduler *scheduler = session->keeper->scheduler;
    sim_time pause = session->open ? 0 : REDIAL_PAUSE;
    hang_up(session, STREAM_FINISH);
    if (session->tries_left) {
        session->tries_left--;
        timer_start(scheduler, &session->redial, scheduler->now + pause);
    } else if (!session->failure.size) {
        buffer_print(&session->failure, cause);
    }
}

static void lose_to(struct standing_session *session, const char *what, struct span frame)
{
    struct buffer cause = {0};
    buffer_print(&cause, what);
    simco3_print(&cause, frame);
    lose(session, buffer_text(&cause));
    buffer_free(&cause);
}

static void authenticate(struct standing_session *session, const struct simco3_message *reply)
{
    struct simco3_message request = {.type = SIMCO3_SA};
    struct buffer token = {0};
    struct buffer error = {0};
    if (simco3_has(reply, SIMCO3_CHALLENGE) &&
        credentials_answer(session->credentials, reply->challenge, &token, &error))
        simco3_include(&request, SIMCO3_TOKEN);
    request.token = buffer_span(&token);
    if (error.size)
        lose(session, buffer_text(&error));
    else
        write_request(session, &request);
    buffer_free(&token);
    buffer_free(&error);
}

static void take_in_session(struct standing_session *session, const struct simco3_message *message)
{
    if (simco3_basic_type(message->type) != SIMCO3_NOTIFICATION) {
        session->tries_left = TRIES_AFTER_LOSS;
        timer_cancel(session->keeper->scheduler, &session->deadline);
    }
    rule_keeper_receive(session->keeper, message);
    if (rule_keeper_is_waiting(session->keeper))
        watch_for_reply(session);
}

static void on_received(struct simco3_agent *agent, struct span frame)
{
    struct standing_session *session = session_of(agent);
    struct simco3_message message;
    if (simco3_decode(frame, &message, NULL) != SIMCO3_DECODED) {
        session->tries_left = 0;
        lose_to(session, "it sent ", frame);
    } else if (message.type == SIMCO3_ST_REPLY) {
        hang_up(session, STREAM_FINISH);
    } else if (session->open && message.type != SIMCO3_AST) {
        take_in_session(session, &message);
    } else if (message.type == SIMCO3_SA_REPLY) {
        authenticate(session, &message);
    } else if (message.type == SIMCO3_SE_REPLY) {
        session->open = true;
        session->capabilities = message.capabilities;
        rule_keeper_resume(session->keeper);
    } else {
        lose_to(session, "it sent ", frame);
    }
}

static void on_connected(struct simco3_agent *agent)
{
    write_request(session_of(agent), &(struct simco3_message){.type = SIMCO3_SE, .major = 3});
}

static void on_closed(struct simco3_agent *agent, const char *cause)
{
    lose(session_of(agent), cause);
}

static void on_deadline(struct timer *timer)
{
    struct standing_session *session = CONTAINER_OF(timer, struct standing_session, deadline);
    session->tries_left = 0;
    lose(session, "it sent no reply in time");
}

static void dial(struct timer *timer)
{
    static const struct simco3_agent_handler handler = {on_connected, on_received, on_closed};
    struct standing_session *session = CONTAINER_OF(timer, struct standing_session, redial);
    uint32_t next_tid = session->agent.next_tid + 1;
    simco3_agent_free(&session->agent);
    simco3_agent_dial(&session->agent, session->dialer, session->credentials, &handler, next_tid);
    watch_for_reply(session);
}

static bool send_request(struct control_channel *channel, struct simco3_message *request)
{
    struct standing_session *session = CONTAINER_OF(channel, struct standing_session, channel);
    if (session->open)
        write_request(session, request);
    return session->open;
}

static void fail_over(struct control_channel *channel)
{
    struct standing_session *session = CONTAINER_OF(channel, struct standing_session, channel);
    if (!session->open)
        return;
    hang_up(session, STREAM_RESET);
    timer_start(session->keeper->scheduler, &session->redial, 0);
}

void standing_session_start(struct standing_session *session)
{
    session->channel = (struct control_channel){send_request, fail_over};
    session->keeper->channel = &session->channel;
    session->redial.fire = dial;
    session->deadline.fire = on_deadline;
    dial(&session->redial);
}

void standing_session_end(struct standing_session *session)
{
    session->tries_left = 0;
    send_request(&session->channel, &(struct simco3_message){.type = SIMCO3_ST});
}

void standing_session_free(struct standing_session *session)
{
    timer_cancel(session->keeper->scheduler, &session->redial);
    timer_cancel(session->keeper->scheduler, &session->deadline);
    simco3_agent_free(&session->agent);
    buffer_free(&session->failure);
}
