#include "sim/host/socket.h"

#include <errno.h>
#include <event2/buffer.h>
#include <event2/bufferevent.h>
#include <event2/event.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "sim/host/tcp.h"

/* Closing a socket with unread input resets it, which can cost the peer our last message. */
#define LINGER_TIME (2 * SECOND)

enum {
    PAUSE_READING_AT = 1 << 20, /* octets that the peer has not taken yet */
    GIVE_UP_AT = 32 << 20,
};

struct socket {
    struct stream stream;
    struct list_node node;
    struct host_loop *loop;
    struct bufferevent *events;
    struct timer timer; /* reports `failure`, or ends the lingering */
    char *failure;
    bool accepted, released, peer_finished;
};

socklen_t socket_address_from(const struct endpoint *endpoint, struct sockaddr_storage *address)
{
    *address = (struct sockaddr_storage){0};
    if (endpoint->address.version == IP_V6) {
        struct sockaddr_in6 v6 = {.sin6_family = AF_INET6, .sin6_port = htons(endpoint->port)};
        memcpy(&v6.sin6_addr, endpoint->address.bytes, 16);
        memcpy(address, &v6, sizeof(v6));
        return sizeof(v6);
    }
    struct sockaddr_in v4 = {.sin_family = AF_INET, .sin_port = htons(endpoint->port)};
    memcpy(&v4.sin_addr, endpoint->address.bytes, 4);
    memcpy(address, &v4, sizeof(v4));
    return sizeof(v4);
}

struct endpoint socket_address_to(const struct sockaddr *address)
{
    if (address->sa_family == AF_INET6) {
        struct sockaddr_in6 v6;
        memcpy(&v6, address, sizeof(v6));
        bool mapped = IN6_IS_ADDR_V4MAPPED(&v6.sin6_addr);
        return (struct endpoint){
            ip_from_bytes(mapped ? IP_V4 : IP_V6, v6.sin6_addr.s6_addr + (mapped ? 12 : 0)),
            ntohs(v6.sin6_port)};
    }
    struct sockaddr_in v4;
    memcpy(&v4, address, sizeof(v4));
    return (struct endpoint){ip_from_bytes(IP_V4, (const uint8_t *)&v4.sin_addr),
                             ntohs(v4.sin_port)};
}

static void socket_free(struct socket *socket)
{
    timer_cancel(&socket->loop->scheduler, &socket->timer);
    list_remove(&socket->loop->sockets, &socket->node);
    if (socket->events)
        bufferevent_free(socket->events);
    free(socket->failure);
    free(socket);
}

static size_t unsent(const struct socket *socket)
{
    return evbuffer_get_length(bufferevent_get_output(socket->events));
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
    report_closed(socket, socket->failure);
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
    if (!socket->timer.position)
        timer_start(&socket->loop->scheduler, &socket->timer,
                    socket->loop->scheduler.now + LINGER_TIME);
    if (unsent(socket))
        return;
    if (socket->peer_finished)
        timer_start(&socket->loop->scheduler, &socket->timer, 0);
    else
        shutdown(bufferevent_getfd(socket->events), SHUT_WR);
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

static void on_event(struct bufferevent *events, short what, void *context)
{
    struct socket *socket = context;
    int error = errno;
    host_loop_sync(socket->loop);
    if (what & BEV_EVENT_CONNECTED) {
        bufferevent_enable(events, EV_READ);
        if (!socket->released)
            socket->stream.handler->connected(socket->stream.context);
    } else if (what & BEV_EVENT_WRITING) {
        /* The peer is gone, but what it last sent is still to be read. Reading ends the stream. */
        bufferevent_enable(events, EV_READ);
    } else if (what & BEV_EVENT_EOF) {
        socket->peer_finished = true;
        report_closed(socket, "closed");
        wind_down(socket);
    } else {
        report_closed(socket, strerror(error));
        socket_free(socket);
    }
}

static void socket_write(struct stream *stream, struct span bytes)
{
    struct socket *socket = CONTAINER_OF(stream, struct socket, stream);
    if (socket->failure || !bytes.size)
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
    setsockopt(bufferevent_getfd(socket->events), SOL_SOCKET, SO_LINGER, &(struct linger){1, 0},
               sizeof(struct linger));
    fail_soon(socket, memory_copy_text("reset"));
}

static struct socket *socket_new(struct host_loop *loop)
{
    struct socket *socket = memory_new(sizeof(*socket));
    socket->stream = (struct stream){.write = socket_write, .close = socket_close};
    socket->loop = loop;
    socket->timer.fire = on_timer;
    list_append(&loop->sockets, &socket->node);
    return socket;
}

static bool watch(struct socket *socket, int descriptor)
{
    /* Split writes must reach the target as they were split. */
    setsockopt(descriptor, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    socket->events = bufferevent_socket_new(socket->loop->base, descriptor, BEV_OPT_CLOSE_ON_FREE);
    if (!socket->events) {
        close(descriptor);
        fail_soon(socket, memory_copy_text("cannot watch the socket"));
        return false;
    }
    bufferevent_setcb(socket->events, on_readable, on_written, on_event, socket);
    return true;
}

struct stream *socket_accepted(struct host_loop *loop, int descriptor)
{
    struct socket *socket = socket_new(loop);
    socket->accepted = true;
    if (watch(socket, descriptor))
        bufferevent_enable(socket->events, EV_READ);
    return &socket->stream;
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
                              const struct endpoint *target)
{
    struct socket *dialled = socket_new(loop);
    int descriptor = socket(target->address.version == IP_V6 ? AF_INET6 : AF_INET,
                            SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    char *failure = descriptor < 0 ? memory_copy_text(strerror(errno))
                                   : start_connecting(descriptor, source, target);
    if (failure) {
        if (descriptor >= 0)
            close(descriptor);
        fail_soon(dialled, failure);
    } else if (watch(dialled, descriptor)) {
        bufferevent_socket_connect(dialled->events, NULL, 0);
    }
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
        timer_start(&loop->scheduler, &socket->timer,
                    MIN_OF(deadline, timer_due(&loop->scheduler, &socket->timer)));
    }
    while (loop->sockets.first)
        host_loop_step(loop);
}
