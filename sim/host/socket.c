#include "sim/host/socket.h"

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

#include "sim/host/tcp.h"

/* Closing a socket with unread input resets it, which can cost the peer our last message. */
#define LINGER_TIME (2 * SECOND)
#define HANDSHAKE_TIME (60 * SECOND)

enum {
    PAUSE_READING_AT = 1 << 20, /* octets that the peer has not taken yet */
    GIVE_UP_AT = 32 << 20,
};

struct socket {
    struct stream stream;
    struct list_node node;
    struct host_loop *loop;
    /* Until it is known what is spoken, or the connection stands, only `opening` watches it. */
    int descriptor;
    struct event *opening;
    struct bufferevent *events;
    const struct tls *offered_tls;
    SSL *tls;
    char *certified_name;
    struct timer timer; /* reports `failure`, or ends the lingering */
    char *failure;
    bool accepted, established, released, peer_finished;
};

static void socket_free(struct socket *socket)
{
    timer_cancel(&socket->loop->scheduler, &socket->timer);
    list_remove(&socket->loop->sockets, &socket->node);
    if (socket->opening)
        event_free(socket->opening);
    if (socket->events) {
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

static void fail_soon(struct socket *socket, char *cause)
{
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

static void on_readable(struct bufferevent *events, void *context)
{
    struct socket *socket = context;
    struct evbuffer *input = bufferevent_get_input(events);
    size_t size = evbuffer_get_length(input);
    host_loop_sync(socket->loop);
    if (!socket->released && size)
        socket->stream.handler->received(socket->stream.context,
                                         (struct span){evbuffer_pullup(input, -1), size});
    evbuffer_drain(input, size);
    /* A client that does not read is not heard either. A dialler always reads, or both would wait.
     */
    if (socket->accepted && !socket->released && unsent(socket) > PAUSE_READING_AT)
        bufferevent_disable(events, EV_READ);
}

static void on_written(struct bufferevent *events, void *context)
{
    struct socket *socket = context;
    if (!socket->peer_finished)
        bufferevent_enable(events, EV_READ);
    if (socket->released)
        wind_down(socket);
}

static void on_established(struct socket *socket)
{
    socket->established = true;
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
        bufferevent_enable(events, EV_READ);
    } else if (what & BEV_EVENT_EOF && socket->established) {
        on_readable(events, socket);
        socket->peer_finished = true;
        report_closed(socket, "closed");
        if (socket->tls) /* libevent stops both directions at the end of a TLS stream */
            bufferevent_enable(events, EV_WRITE);
        wind_down(socket);
    } else {
        char *cause = describe_error(socket, error);
        on_readable(events, socket);
        report_closed(socket, cause);
        socket_free(socket);
        free(cause);
    }
}

static void socket_write(struct stream *stream, struct span bytes)
{
    struct socket *socket = CONTAINER_OF(stream, struct socket, stream);
    if (socket->failure || !socket->events || !bytes.size)
        return;
    if (unsent(socket) > GIVE_UP_AT)
        fail_soon(socket, memory_copy_text("the other side does not read"));
    else
        bufferevent_write(socket->events, bytes.data, bytes.size);
}

static void socket_close(struct stream *stream, enum stream_ending ending)
{
    struct socket *socket = CONTAINER_OF(stream, struct socket, stream);
    socket->released = true;
    if (socket->failure)
        return;
    if (ending == STREAM_FINISH) {
        wind_down(socket);
        return;
    }
    setsockopt(socket->descriptor, SOL_SOCKET, SO_LINGER, &(struct linger){1, 0},
               sizeof(struct linger));
    fail_soon(socket, memory_copy_text("reset"));
}

static struct socket *socket_new(struct host_loop *loop)
{
    struct socket *socket = memory_new(sizeof(*socket));
    socket->stream = (struct stream){.write = socket_write, .close = socket_close};
    socket->loop = loop;
    socket->descriptor = -1;
    socket->timer.fire = on_timer;
    list_append(&loop->sockets, &socket->node);
    return socket;
}

static void watch(struct socket *socket)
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
        fail_soon(socket, memory_copy_text("cannot watch the socket"));
        return;
    }
    if (socket->tls)
        bufferevent_openssl_set_allow_dirty_shutdown(socket->events, 1);
    bufferevent_setcb(socket->events, on_readable, on_written, on_event, socket);
    bufferevent_enable(socket->events, EV_READ | EV_WRITE);
    if (!socket->tls)
        on_established(socket);
}

static void await(struct socket *socket, short what, event_callback_fn callback)
{
    socket->opening = event_new(socket->loop->base, socket->descriptor, what, callback, socket);
    if (!socket->opening || event_add(socket->opening, NULL) != 0)
        fail_soon(socket, memory_copy_text("cannot watch the socket"));
}

/* An agent that comes without TLS is let in far enough to be told so (RFC 4540 7.2). */
static void on_first_octet(evutil_socket_t descriptor, short what, void *context)
{
    enum { TLS_HANDSHAKE_RECORD = 22 };
    struct socket *socket = context;
    uint8_t first = 0;
    (void)what;
    host_loop_sync(socket->loop);
    if (socket->released)
        return;
    if (recv(descriptor, &first, 1, MSG_PEEK) == 1 && first == TLS_HANDSHAKE_RECORD) {
        socket->tls = SSL_new(socket->offered_tls->context);
        timer_start(&socket->loop->scheduler, &socket->timer,
                    socket->loop->scheduler.now + HANDSHAKE_TIME);
    }
    watch(socket);
}

struct stream *socket_accepted(struct host_loop *loop, int descriptor, const struct tls *tls)
{
    struct socket *socket = socket_new(loop);
    socket->accepted = true;
    socket->descriptor = descriptor;
    socket->offered_tls = tls;
    if (tls)
        await(socket, EV_READ, on_first_octet);
    else
        watch(socket);
    return &socket->stream;
}

static void on_connect_result(evutil_socket_t descriptor, short what, void *context)
{
    struct socket *socket = context;
    int error = 0;
    (void)what;
    host_loop_sync(socket->loop);
    getsockopt(descriptor, SOL_SOCKET, SO_ERROR, &error, &(socklen_t){sizeof(error)});
    if (socket->released)
        return;
    if (error)
        fail_soon(socket, memory_copy_text(strerror(error)));
    else
        watch(socket);
}

/* Returns NULL, or what went wrong. */
static char *start_connecting(int descriptor, const struct ip_address *source,
                              const struct endpoint *target)
{
    struct sockaddr_storage address;
    socklen_t size = socket_address_from(&(struct endpoint){*source, 0}, &address);
    if (source->version != IP_ANY && bind(descriptor, (struct sockaddr *)&address, size) != 0) {
        const char *reason = strerror(errno);
        struct buffer text = {0};
        buffer_print(&text, "cannot use the source address ");
        ip_print(&text, source);
        buffer_printf(&text, ": %s", reason);
        return buffer_take(&text);
    }
    size = socket_address_from(target, &address);
    if (connect(descriptor, (struct sockaddr *)&address, size) != 0 && errno != EINPROGRESS)
        return memory_copy_text(strerror(errno));
    return NULL;
}

struct stream *socket_connect(struct host_loop *loop, const struct ip_address *source,
                              const struct endpoint *target, SSL *tls)
{
    struct socket *dialled = socket_new(loop);
    dialled->tls = tls;
    dialled->descriptor = socket(target->address.version == IP_V6 ? AF_INET6 : AF_INET,
                                 SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    char *failure = dialled->descriptor < 0 ? memory_copy_text(strerror(errno))
                                            : start_connecting(dialled->descriptor, source, target);
    if (failure)
        fail_soon(dialled, failure);
    else
        await(dialled, EV_WRITE, on_connect_result);
    return &dialled->stream;
}

struct stream *socket_failed(struct host_loop *loop, const char *cause)
{
    struct socket *socket = socket_new(loop);
    fail_soon(socket, memory_copy_text(cause));
    return &socket->stream;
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
