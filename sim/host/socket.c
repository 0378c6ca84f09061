#include "sim/host/socket_parts.h"

#include <errno.h>
#include <event2/buffer.h>
#include <event2/bufferevent.h>
#include <event2/bufferevent_ssl.h>
#include <event2/event.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <openssl/err.h>
#include <openssl/ssl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Closing a socket with unread input resets it, which can cost the peer our last message. */
#define LINGER_TIME (2 * SECOND)

enum {
    PAUSE_READING_AT = 1 << 20, /* octets that the peer has not taken yet */
    GIVE_UP_AT = 32 << 20,
    /* A request of 8 octets can draw a reply of 64 kB, so the queue is looked at this often. */
    SLICE = 1024,
};

static void on_output_changed(struct evbuffer *output, const struct evbuffer_cb_info *change,
                              void *guest)
{
    (void)change;
    lobby_count_output(guest, evbuffer_get_length(output));
}

static void socket_free(struct socket *socket)
{
    timer_cancel(&socket->loop->scheduler, &socket->timer);
    list_remove(&socket->loop->sockets, &socket->node);
    lobby_leave(&socket->guest);
    if (socket->opening)
        event_free(socket->opening);
    if (socket->events) {
        evbuffer_remove_cb(bufferevent_get_output(socket->events), on_output_changed,
                           &socket->guest);
        bufferevent_free(socket->events);
    } else {
        SSL_free(socket->tls);
        if (socket->descriptor >= 0)
            close(socket->descriptor);
    }
    free(socket->certified_name);
    free(socket->failure);
    free(socket);
}

static size_t unsent(const struct socket *socket)
{
    return socket->events ? evbuffer_get_length(bufferevent_get_output(socket->events)) : 0;
}

static void report_closed(struct socket *socket, const char *cause)
{
    if (socket->released)
        return;
    socket->released = true;
    socket->stream.handler->closed(socket->stream.context, cause);
}

static void on_timer(struct timer *timer)
{
    struct socket *socket = CONTAINER_OF(timer, struct socket, timer);
    report_closed(socket, socket->failure ? socket->failure : "the TLS handshake took too long");
    socket_free(socket);
}

void socket_fail_soon(struct socket *socket, char *cause)
{
    free(socket->failure);
    socket->failure = cause;
    timer_start(&socket->loop->scheduler, &socket->timer, 0);
}

/* Called whenever a released socket may have got further in closing. */
static void wind_down(struct socket *socket)
{
    if (!timer_is_pending(&socket->timer))
        timer_start(&socket->loop->scheduler, &socket->timer,
                    socket->loop->scheduler.now + LINGER_TIME);
    if (unsent(socket))
        return;
    if (socket->peer_finished || !socket->established) {
        timer_start(&socket->loop->scheduler, &socket->timer, 0);
        return;
    }
    if (socket->tls && !(SSL_get_shutdown(socket->tls) & SSL_SENT_SHUTDOWN))
        SSL_shutdown(socket->tls);
    ERR_clear_error();
    shutdown(socket->descriptor, SHUT_WR);
}

/* A client that does not read is not heard either. A dialler always reads, or both would wait. */
static bool is_backed_up(const struct socket *socket)
{
    return socket->accepted && unsent(socket) > PAUSE_READING_AT;
}

/* What a backed-up client has sent waits, unless it is the `last` that there will be. */
static void deliver(struct socket *socket, bool last)
{
    struct evbuffer *input = bufferevent_get_input(socket->events);
    struct span rest = {evbuffer_pullup(input, -1), evbuffer_get_length(input)};
    host_loop_sync(socket->loop);
    while (rest.size && !socket->released && !socket->failure && (last || !is_backed_up(socket))) {
        size_t size = socket->guest.lobby ? MIN_OF(rest.size, (size_t)SLICE) : rest.size;
        socket->stream.handler->received(socket->stream.context, (struct span){rest.data, size});
        lobby_heard(&socket->guest, !socket->released);
        rest = span_from(rest, size);
    }
    bool pauses = !socket->released && is_backed_up(socket);
    evbuffer_drain(input, evbuffer_get_length(input) - (pauses ? rest.size : 0));
    if (pauses)
        bufferevent_disable(socket->events, EV_READ);
}

static void on_readable(struct bufferevent *events, void *context)
{
    (void)events;
    deliver(context, false);
}

static void resume_reading(struct socket *socket)
{
    bufferevent_enable(socket->events, EV_READ);
    if (evbuffer_get_length(bufferevent_get_input(socket->events)))
        deliver(socket, false);
}

static void on_written(struct bufferevent *events, void *context)
{
    struct socket *socket = context;
    (void)events;
    if (!socket->peer_finished)
        resume_reading(socket);
    if (socket->released)
        wind_down(socket);
}

static void discard_output(struct socket *socket)
{
    struct evbuffer *output = bufferevent_get_output(socket->events);
    socket->unwritable = true;
    bufferevent_disable(socket->events, EV_WRITE);
    evbuffer_unfreeze(output, 1);
    evbuffer_drain(output, evbuffer_get_length(output));
}

static void on_established(struct socket *socket)
{
    socket->established = true;
    socket->stream.shaking_hands = false;
    socket->stream.secure = socket->tls != NULL;
    if (socket->accepted && socket->tls)
        socket->stream.certified_name = socket->certified_name = tls_certified_name(socket->tls);
    if (socket->accepted && !socket->released && !socket->failure)
        timer_cancel(&socket->loop->scheduler, &socket->timer);
    if (!socket->accepted && !socket->released)
        socket->stream.handler->connected(socket->stream.context);
}

/* libevent queues the code of SSL_get_error() along with the library's own, which name a cause. */
static char *describe_error(const struct socket *socket, int error)
{
    unsigned long cause = 0;
    for (unsigned long code = 0;
         socket->tls && (code = bufferevent_get_openssl_error(socket->events));)
        if (ERR_GET_LIB(code))
            cause = code;
    if (cause)
        return tls_describe_failure(socket->tls, cause);
    if (socket->tls && !socket->established)
        return memory_copy_text("TLS: the other side ended the handshake");
    return memory_copy_text(error ? strerror(error) : "closed");
}

static void on_event(struct bufferevent *events, short what, void *context)
{
    struct socket *socket = context;
    int error = errno;
    host_loop_sync(socket->loop);
    if (what & BEV_EVENT_CONNECTED) {
        on_established(socket);
    } else if (what & BEV_EVENT_WRITING && !socket->tls) {
        /* The peer is gone, but what it last sent is still to be read. Reading ends the stream. */
        discard_output(socket);
        resume_reading(socket);
    } else if (what & BEV_EVENT_EOF && socket->established) {
        deliver(socket, true);
        socket->peer_finished = true;
        report_closed(socket, "closed");
        lobby_wait(&socket->guest);
        if (socket->tls) /* libevent stops both directions at the end of a TLS stream */
            bufferevent_enable(events, EV_WRITE);
        wind_down(socket);
    } else {
        char *cause = describe_error(socket, error);
        deliver(socket, true);
        report_closed(socket, cause);
        socket_free(socket);
        free(cause);
    }
}

static void reset_soon(struct socket *socket, const char *cause)
{
    setsockopt(socket->descriptor, SOL_SOCKET, SO_LINGER, &(struct linger){1, 0},
               sizeof(struct linger));
    socket_fail_soon(socket, memory_copy_text(cause));
}

static void drop_output(struct guest *guest)
{
    struct socket *socket = CONTAINER_OF(guest, struct socket, guest);
    discard_output(socket);
    reset_soon(socket, "the other side does not read");
}

static void socket_write(struct stream *stream, struct span bytes)
{
    struct socket *socket = CONTAINER_OF(stream, struct socket, stream);
    if (socket->failure || socket->unwritable || !socket->events || !bytes.size)
        return;
    if (unsent(socket) > GIVE_UP_AT)
        drop_output(&socket->guest);
    else
        bufferevent_write(socket->events, bytes.data, bytes.size);
    lobby_shed_output(socket->guest.lobby);
}

static void socket_close(struct stream *stream, enum stream_ending ending)
{
    struct socket *socket = CONTAINER_OF(stream, struct socket, stream);
    socket->released = true;
    lobby_wait(&socket->guest);
    if (socket->failure)
        return;
    if (ending == STREAM_FINISH)
        wind_down(socket);
    else
        reset_soon(socket, "reset");
}

/* Its descriptor is needed, so the last word gets one round of the loop and no lingering. */
static void expel(struct guest *guest)
{
    struct socket *socket = CONTAINER_OF(guest, struct socket, guest);
    if (!socket->released && socket->stream.handler->expelled)
        socket->stream.handler->expelled(socket->stream.context);
    report_closed(socket, "it began no session");
    lobby_leave(guest);
    host_loop_sync(socket->loop);
    timer_start(&socket->loop->scheduler, &socket->timer,
                socket->loop->scheduler.now + MICROSECOND);
}

struct socket *socket_new(struct host_loop *loop)
{
    struct socket *socket = memory_new(sizeof(*socket));
    socket->stream = (struct stream){.write = socket_write, .close = socket_close};
    socket->guest = (struct guest){.expel = expel, .drop_output = drop_output};
    socket->loop = loop;
    socket->descriptor = -1;
    socket->timer.fire = on_timer;
    list_append(&loop->sockets, &socket->node);
    return socket;
}

void socket_watch(struct socket *socket)
{
    struct event_base *base = socket->loop->base;
    /* Split writes must reach the target as they were split. */
    setsockopt(socket->descriptor, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    socket->events =
        socket->tls ? bufferevent_openssl_socket_new(base, socket->descriptor, socket->tls,
                                                     socket->accepted ? BUFFEREVENT_SSL_ACCEPTING
                                                                      : BUFFEREVENT_SSL_CONNECTING,
                                                     BEV_OPT_CLOSE_ON_FREE)
                    : bufferevent_socket_new(base, socket->descriptor, BEV_OPT_CLOSE_ON_FREE);
    if (!socket->events) {
        socket->tls = NULL; /* libevent has freed it */
        socket_fail_soon(socket, memory_copy_text("cannot watch the socket"));
        return;
    }
    if (socket->tls)
        bufferevent_openssl_set_allow_dirty_shutdown(socket->events, 1);
    if (socket->guest.lobby)
        evbuffer_add_cb(bufferevent_get_output(socket->events), on_output_changed, &socket->guest);
    socket->stream.shaking_hands = socket->tls != NULL;
    bufferevent_setcb(socket->events, on_readable, on_written, on_event, socket);
    bufferevent_enable(socket->events, EV_READ | EV_WRITE);
    if (!socket->tls)
        on_established(socket);
}

void tcp_close_all(struct host_loop *loop, sim_time patience)
{
    sim_time deadline = loop->scheduler.now + patience;
    LIST_EACH (struct socket, socket, loop->sockets, node) {
        socket->released = true;
        timer_start(&loop->scheduler, &socket->timer, MIN_OF(deadline, timer_due(&socket->timer)));
    }
    while (loop->sockets.first)
        host_loop_step(loop);
}
