#include "sim/midcom/faults/conditions.h"

#include <stdlib.h>

#include "sim/core/list.h"
#include "sim/midcom/codec.h"

struct condition_layer {
    struct acceptor acceptor, *device;
    const struct conditions *conditions;
    const struct protocol *protocol;
    struct scheduler *scheduler;
    struct list connections, waiting;
    size_t places_taken;
    sim_time busy_until;
    unsigned replies;
};

enum direction_of_travel { TO_DEVICE, TO_AGENT, TO_AGENT_LATE, QUEUE_COUNT };

/* Octets in transit, or the end of the connection if there are none. */
struct segment {
    struct list_node node;
    sim_time due;
    struct buffer bytes;
};

struct queue {
    struct connection *connection;
    struct list segments;
    struct timer timer;
};

struct connection {
    struct list_node of_layer, of_waiting;
    struct condition_layer *layer;
    struct stream inner;  /* what the device is given */
    struct stream *outer; /* NULL once the agent's side is closed */
    struct ip_address source;
    bool admitted, served; /* it has a place; the device has its stream */
    struct queue queues[QUEUE_COUNT];
    struct timer idle, release;
};

static void push(struct queue *queue, sim_time due, struct span bytes)
{
    const struct segment *last = LIST_ITEM(queue->segments.last, struct segment, node);
    struct segment *segment = memory_new(sizeof(*segment));
    segment->due = last ? MAX_OF(due, last->due) : due;
    if (bytes.size)
        buffer_append(&segment->bytes, bytes.data, bytes.size);
    list_append(&queue->segments, &segment->node);
    if (!last)
        timer_start(queue->connection->layer->scheduler, &queue->timer, segment->due);
}

/* The caller frees the result. */
static struct buffer pop(struct queue *queue)
{
    struct segment *segment = LIST_ITEM(list_pop(&queue->segments), struct segment, node);
    const struct segment *next = LIST_ITEM(queue->segments.first, struct segment, node);
    struct buffer bytes = segment->bytes;
    free(segment);
    if (next)
        timer_start(queue->connection->layer->scheduler, &queue->timer, next->due);
    return bytes;
}

static void clear(struct queue *queue)
{
    while (queue->segments.first) {
        struct buffer bytes = pop(queue);
        buffer_free(&bytes);
    }
    timer_cancel(queue->connection->layer->scheduler, &queue->timer);
}

static sim_time one_way(const struct condition_layer *layer)
{
    return layer->conditions->round_trip / 2;
}

static void restart_idle_timer(struct connection *connection)
{
    const struct condition_layer *layer = connection->layer;
    if (layer->conditions->idle_close)
        timer_start(layer->scheduler, &connection->idle,
                    MAX_OF(layer->scheduler->now, layer->busy_until) +
                        layer->conditions->idle_close);
}

static void leave_device(struct connection *connection)
{
    if (connection->served)
        connection->inner.handler->closed(connection->inner.context, "closed");
    connection->served = false;
}

static void connection_free(struct connection *connection)
{
    struct condition_layer *layer = connection->layer;
    for (size_t i = 0; i < QUEUE_COUNT; i++)
        clear(&connection->queues[i]);
    timer_cancel(layer->scheduler, &connection->idle);
    timer_cancel(layer->scheduler, &connection->release);
    list_remove(&layer->connections, &connection->of_layer);
    free(connection);
}

static void admit_waiting(struct condition_layer *layer)
{
    size_t places = layer->conditions->connections;
    while (layer->waiting.first && (!places || layer->places_taken < places)) {
        struct connection *connection =
            LIST_ITEM(list_pop(&layer->waiting), struct connection, of_waiting);
        layer->places_taken++;
        connection->admitted = connection->served = true;
        layer->device->accept(layer->device, &connection->inner, &connection->source);
        restart_idle_timer(connection);
        if (connection->queues[TO_DEVICE].segments.first)
            timer_start(layer->scheduler, &connection->queues[TO_DEVICE].timer, 0);
    }
}

static void on_release(struct timer *timer)
{
    struct connection *connection = CONTAINER_OF(timer, struct connection, release);
    struct condition_layer *layer = connection->layer;
    connection_free(connection);
    layer->places_taken--;
    admit_waiting(layer);
}

/* Both sides are closed afterwards. */
static void end(struct connection *connection)
{
    const struct condition_layer *layer = connection->layer;
    leave_device(connection);
    if (connection->outer)
        connection->outer->close(connection->outer, STREAM_FINISH);
    connection->outer = NULL;
    for (size_t i = 0; i < QUEUE_COUNT; i++)
        clear(&connection->queues[i]);
    timer_cancel(layer->scheduler, &connection->idle);
    timer_start(layer->scheduler, &connection->release,
                layer->scheduler->now + layer->conditions->release_delay);
}

static void deliver_to_device(struct timer *timer)
{
    struct queue *queue = CONTAINER_OF(timer, struct queue, timer);
    struct connection *connection = queue->connection;
    if (!connection->admitted)
        return;
    struct buffer bytes = pop(queue);
    if (!bytes.size) {
        end(connection);
    } else if (connection->served) {
        connection->inner.handler->received(connection->inner.context, buffer_span(&bytes));
        restart_idle_timer(connection);
    }
    buffer_free(&bytes);
}

static void deliver_to_agent(struct timer *timer)
{
    struct queue *queue = CONTAINER_OF(timer, struct queue, timer);
    struct connection *connection = queue->connection;
    struct buffer bytes = pop(queue);
    if (!bytes.size)
        end(connection);
    else if (connection->outer)
        connection->outer->write(connection->outer, buffer_span(&bytes));
    buffer_free(&bytes);
}

/* When the message is ready to leave. */
static sim_time serve(struct condition_layer *layer, uint16_t type)
{
    const struct conditions *conditions = layer->conditions;
    layer->busy_until = MAX_OF(layer->busy_until, layer->scheduler->now);
    if (layer->protocol->codec->class_of(type) == MESSAGE_NOTIFICATION)
        return layer->busy_until;
    if (++layer->replies == conditions->pause_after)
        layer->busy_until += conditions->pause;
    if (!conditions->slow_type || type == conditions->slow_type)
        layer->busy_until += conditions->service_time;
    return layer->busy_until;
}

static void inner_write(struct stream *stream, struct span bytes)
{
    struct connection *connection = CONTAINER_OF(stream, struct connection, inner);
    struct condition_layer *layer = connection->layer;
    const struct conditions *conditions = layer->conditions;
    for (struct span rest = bytes; rest.size;) {
        size_t size = layer->protocol->codec->measure(rest);
        struct span message = {rest.data, size ? size : rest.size};
        struct message_header header = {0};
        codec_read_header(layer->protocol, message, &header);
        sim_time due = serve(layer, header.type) + one_way(layer);
        rest = span_from(rest, message.size);
        if (conditions->late_type && header.type == conditions->late_type)
            push(&connection->queues[TO_AGENT_LATE], due + conditions->late_by, message);
        else if (!conditions->answers_together)
            push(&connection->queues[TO_AGENT], due, message);
        else if (!rest.size)
            push(&connection->queues[TO_AGENT], due, bytes);
    }
}

static void inner_close(struct stream *stream, enum stream_ending ending)
{
    struct connection *connection = CONTAINER_OF(stream, struct connection, inner);
    const struct condition_layer *layer = connection->layer;
    (void)ending;
    connection->served = false;
    clear(&connection->queues[TO_AGENT_LATE]); /* nothing follows the end of a session */
    push(&connection->queues[TO_AGENT],
         MAX_OF(layer->scheduler->now, layer->busy_until) + one_way(layer) +
             layer->conditions->close_delay,
         (struct span){0});
}

static void on_idle(struct timer *timer)
{
    struct connection *connection = CONTAINER_OF(timer, struct connection, idle);
    leave_device(connection);
    inner_close(&connection->inner, STREAM_FINISH);
}

static void on_received(void *context, struct span bytes)
{
    struct connection *connection = context;
    const struct condition_layer *layer = connection->layer;
    connection->inner.secure = connection->outer->secure;
    connection->inner.certified_name = connection->outer->certified_name;
    push(&connection->queues[TO_DEVICE], layer->scheduler->now + one_way(layer), bytes);
}

static void on_closed(void *context, const char *cause)
{
    struct connection *connection = context;
    const struct condition_layer *layer = connection->layer;
    (void)cause;
    connection->outer = NULL;
    connection->inner.certified_name = NULL; /* it belonged to the stream */
    push(&connection->queues[TO_DEVICE], layer->scheduler->now + one_way(layer), (struct span){0});
}

static void accept_stream(struct acceptor *acceptor, struct stream *stream,
                          const struct ip_address *peer)
{
    static const struct stream_handler handler = {.received = on_received, .closed = on_closed};
    struct condition_layer *layer = CONTAINER_OF(acceptor, struct condition_layer, acceptor);
    const struct conditions *conditions = layer->conditions;
    struct connection *connection = memory_new(sizeof(*connection));
    *connection = (struct connection){
        .layer = layer,
        .inner = {.write = inner_write, .close = inner_close},
        .outer = stream,
        .source = *peer,
        .queues = {[TO_DEVICE] = {connection, .timer.fire = deliver_to_device},
                   [TO_AGENT] = {connection, .timer.fire = deliver_to_agent},
                   [TO_AGENT_LATE] = {connection, .timer.fire = deliver_to_agent}},
        .idle.fire = on_idle,
        .release.fire = on_release};
    stream->handler = &handler;
    stream->context = connection;
    list_append(&layer->connections, &connection->of_layer);
    if (conditions->closes_surplus && layer->places_taken >= conditions->connections) {
        stream->close(stream, STREAM_FINISH);
        connection_free(connection);
        return;
    }
    list_append(&layer->waiting, &connection->of_waiting);
    admit_waiting(layer);
}

struct condition_layer *condition_layer_new(const struct conditions *conditions,
                                            const struct protocol *protocol,
                                            struct scheduler *scheduler, struct acceptor *device)
{
    struct condition_layer *layer = memory_new(sizeof(*layer));
    *layer = (struct condition_layer){{accept_stream}, device, conditions, protocol, scheduler};
    return layer;
}

struct acceptor *condition_layer_acceptor(struct condition_layer *layer)
{
    return &layer->acceptor;
}

void condition_layer_free(struct condition_layer *layer)
{
    LIST_EACH (struct connection, connection, layer->connections, of_layer) {
        if (connection->outer)
            connection->outer->close(connection->outer, STREAM_RESET);
        connection_free(connection);
    }
    free(layer);
}
