#include "sim/middlebox/quirks/layer.h"

#include <stdlib.h>
#include <string.h>

#define LATE_BY (300 * MILLISECOND)

static enum quirk_trait trait_of(const struct tap *tap)
{
    return tap->layer->quirk->trait;
}

struct engine_session *tap_session(const struct tap *tap)
{
    return tap->inner_closed ? NULL : simco3_server_session(&tap->inner);
}

void tap_send(struct tap *tap, const struct simco3_message *message)
{
    simco3_encode(&tap->output, message);
}

/* Runs a hook on a frame. The caller frees `passing->bytes`, which hold the outcome. */
static void pass(struct passing *passing, struct tap *tap, struct span frame,
                 void (*hook)(struct passing *))
{
    *passing = (struct passing){.tap = tap,
                                .engine = tap->layer->engine,
                                .session = tap_session(tap),
                                .value = tap->layer->quirk->value};
    buffer_append(&passing->bytes, frame.data, frame.size);
    passing->decoding = simco3_decode(frame, &passing->message, NULL);
    if (!hook)
        return;
    struct buffer before = {0};
    struct buffer after = {0};
    simco3_encode(&before, &passing->message);
    hook(passing);
    simco3_encode(&after, &passing->message);
    bool changed = passing->decoding == SIMCO3_DECODED &&
                   (before.size != after.size || memcmp(before.data, after.data, after.size) != 0);
    if (!passing->raw && (changed || passing->rebuilt)) {
        buffer_clear(&passing->bytes);
        buffer_append(&passing->bytes, after.data, after.size);
    }
    buffer_free(&before);
    buffer_free(&after);
    buffer_free(&passing->scratch);
}

static void pass_to_agent(struct tap *tap, struct span frame)
{
    const struct quirk *quirk = tap->layer->quirk;
    uint16_t type = load_u16(frame.data);
    uint16_t cause =
        simco3_basic_type(type) == SIMCO3_NOTIFICATION ? tap->layer->serving : tap->request.type;
    bool seen =
        (!quirk->message || quirk->message == type) && (!quirk->request || quirk->request == cause);
    struct passing passing;
    pass(&passing, tap, frame, seen ? quirk->on_message : NULL);
    if (type == SIMCO3_SA_REPLY) {
        buffer_clear(&tap->challenge);
        buffer_append(&tap->challenge, passing.message.challenge.data,
                      passing.message.challenge.size);
    }
    tap->last_sent = type;
    bool overtakes = quirk->trait == TRAIT_REPLIES_REVERSED && tap->request.type > SIMCO3_ST &&
                     simco3_basic_type(type) != SIMCO3_NOTIFICATION && passing.session &&
                     tap->output.size && tap->output.data[1] > (SIMCO3_ST & 0xff);
    size_t at = overtakes ? 0 : tap->output.size;
    if (!passing.dropped && passing.bytes.size) {
        buffer_splice(&tap->output, at, 0, passing.bytes.size);
        memcpy(tap->output.data + at, passing.bytes.data, passing.bytes.size);
    }
    buffer_free(&passing.bytes);
}

static void take_from_box(struct quirk_layer *layer)
{
    struct span frame;
    struct buffer copy = {0};
    LIST_EACH (struct tap, tap, layer->taps, node) {
        /* A hook may make the box say more, which moves the framer's bytes. */
        while (simco3_framer_next(&tap->from_box, &frame)) {
            buffer_clear(&copy);
            buffer_append(&copy, frame.data, frame.size);
            pass_to_agent(tap, buffer_span(&copy));
        }
    }
    buffer_free(&copy);
}

static void tap_free(struct tap *tap)
{
    if (!tap->inner_closed)
        tap->inner.handler->closed(tap->inner.context, "closed");
    timer_cancel(tap->layer->scheduler, &tap->stall);
    link_clear(&tap->late);
    list_remove(&tap->layer->taps, &tap->node);
    simco3_framer_free(&tap->from_agent);
    simco3_framer_free(&tap->from_box);
    buffer_free(&tap->output);
    buffer_free(&tap->request_bytes);
    buffer_free(&tap->challenge);
    free(tap);
}

static bool should_close(const struct tap *tap)
{
    const struct quirk *quirk = tap->layer->quirk;
    bool stays = quirk->trait == TRAIT_STAYS_OPEN && tap->last_sent == quirk->message;
    return tap->hanging_up || tap->closes_soon || tap->reset || (tap->inner_closed && !stays);
}

void quirk_layer_flush(struct quirk_layer *layer)
{
    take_from_box(layer);
    LIST_EACH (struct tap, tap, layer->taps, node) {
        tap->outer->write(tap->outer, buffer_span(&tap->output));
        buffer_clear(&tap->output);
        if (should_close(tap)) {
            tap->outer->close(tap->outer, tap->reset ? STREAM_RESET : STREAM_FINISH);
            tap_free(tap);
        }
    }
}

static void feed_box(struct tap *tap, struct span bytes)
{
    if (!tap->inner_closed && !tap->hanging_up)
        tap->inner.handler->received(tap->inner.context, bytes);
}

static void serve_in_disguise(struct passing *passing)
{
    struct identity *identity = passing->session ? passing->session->identity : NULL;
    enum role role = identity ? identity->role : ROLE_OWNER;
    if (identity && passing->as_admin)
        identity->role = ROLE_ADMIN;
    if (identity && passing->acting_for)
        passing->session->identity = passing->acting_for;
    /* A search goes through the index's shapes, and so finds nothing while there seem to be none.
     */
    size_t shapes = passing->hidden ? passing->hidden->shapes.count : 0;
    if (passing->hidden)
        passing->hidden->shapes.count = 0;
    feed_box(passing->tap, buffer_span(&passing->bytes));
    if (passing->hidden)
        passing->hidden->shapes.count = shapes;
    if (identity)
        identity->role = role;
    if (identity && passing->acting_for)
        passing->session->identity = identity;
}

static void pass_to_box(struct tap *tap, struct span frame)
{
    struct quirk_layer *layer = tap->layer;
    struct passing passing;
    if (tap->inner_closed || tap->hanging_up)
        return;
    buffer_clear(&tap->request_bytes);
    buffer_append(&tap->request_bytes, frame.data, frame.size);
    simco3_decode(buffer_span(&tap->request_bytes), &tap->request, NULL);
    layer->serving = tap->request.type;
    layer->requester = tap;
    bool seen = !layer->quirk->request || layer->quirk->request == tap->request.type;
    pass(&passing, tap, frame, seen ? layer->quirk->on_request : NULL);
    if (!passing.dropped)
        serve_in_disguise(&passing);
    take_from_box(layer);
    layer->serving = 0;
    buffer_free(&passing.bytes);
}

/* The tap holds incomplete messages back. A bad header makes the box do what a stall would. */
static void provoke_bfm(struct tap *tap)
{
    static const uint8_t bad_header[SIMCO3_HEADER_SIZE] = {1, 1, 0xff, 0xff};
    feed_box(tap, (struct span){bad_header, sizeof(bad_header)});
}

static void on_stall(struct timer *timer)
{
    struct tap *tap = CONTAINER_OF(timer, struct tap, stall);
    provoke_bfm(tap);
    quirk_layer_flush(tap->layer);
}

static void watch_for_stall(struct tap *tap)
{
    struct scheduler *scheduler = tap->layer->scheduler;
    int64_t seconds =
        trait_of(tap) == TRAIT_STALL_TIME ? tap->layer->quirk->value : SIMCO3_STALL_SECONDS;
    bool incomplete = simco3_framer_rest(&tap->from_agent).size > 0;
    if (!seconds || (!incomplete && trait_of(tap) != TRAIT_STALL_WHEN_IDLE))
        timer_cancel(scheduler, &tap->stall);
    else if (!tap->stall.position || trait_of(tap) != TRAIT_STALL_FROM_FIRST_OCTET)
        timer_start(scheduler, &tap->stall, scheduler->now + seconds * SECOND);
}

static void on_received(void *context, struct span bytes)
{
    struct tap *tap = context;
    struct span frame;
    tap->inner.secure = tap->outer->secure || trait_of(tap) == TRAIT_TAKES_ANY_TRANSPORT ||
                        (trait_of(tap) == TRAIT_TAKES_OLD_TLS && tap->outer->outdated_tls);
    tap->inner.certified_name = tap->outer->certified_name;
    take_from_box(tap->layer);
    simco3_framer_push(&tap->from_agent, bytes);
    for (size_t count = 0;; count++) {
        bool bad_header =
            simco3_framer_oversize(&tap->from_agent) && trait_of(tap) != TRAIT_WAITS_FOR_OVERSIZE;
        if (bad_header || !simco3_framer_next(&tap->from_agent, &frame))
            break;
        if (!count || trait_of(tap) != TRAIT_ONE_REQUEST_PER_READ)
            pass_to_box(tap, frame);
    }
    bool cut = simco3_framer_rest(&tap->from_agent).size && trait_of(tap) == TRAIT_NO_REASSEMBLY;
    if (cut ||
        (simco3_framer_oversize(&tap->from_agent) && trait_of(tap) != TRAIT_WAITS_FOR_OVERSIZE)) {
        provoke_bfm(tap);
        simco3_framer_free(&tap->from_agent);
    }
    watch_for_stall(tap);
    quirk_layer_flush(tap->layer);
}

static void on_closed(void *context, const char *cause)
{
    struct tap *tap = context;
    (void)cause;
    if (tap->layer->quirk->on_lost && tap_session(tap))
        tap->layer->quirk->on_lost(tap);
    tap_free(tap);
}

static void on_flush(struct timer *timer)
{
    quirk_layer_flush(CONTAINER_OF(timer, struct quirk_layer, flush));
}

/* Hooks may call the engine, so they never run from within it. */
static void inner_write(struct stream *stream, struct span bytes)
{
    struct tap *tap = CONTAINER_OF(stream, struct tap, inner);
    simco3_framer_push(&tap->from_box, bytes);
    timer_start(tap->layer->scheduler, &tap->layer->flush, 0);
}

static void inner_close(struct stream *stream, enum stream_ending ending)
{
    struct tap *tap = CONTAINER_OF(stream, struct tap, inner);
    tap->inner_closed = true;
    tap->reset = ending == STREAM_RESET;
}

static void deliver_late(struct link *link, struct buffer *bytes)
{
    struct tap *tap = CONTAINER_OF(link, struct tap, late);
    tap->outer->write(tap->outer, buffer_span(bytes));
}

void quirk_layer_accept(struct quirk_layer *layer, struct stream *stream,
                        const struct ip_address *peer)
{
    static const struct stream_handler handler = {.received = on_received, .closed = on_closed};
    struct tap *tap = memory_new(sizeof(*tap));
    *tap = (struct tap){
        .layer = layer,
        .outer = stream,
        .inner = {.write = inner_write, .close = inner_close},
        .source = *peer,
        .late = {.scheduler = layer->scheduler, .quality.delay = LATE_BY, .deliver = deliver_late},
        .stall.fire = on_stall};
    stream->handler = &handler;
    stream->context = tap;
    list_append(&layer->taps, &tap->node);
    layer->server->acceptor.accept(&layer->server->acceptor, &tap->inner, peer);
}

void quirk_layer_init(struct quirk_layer *layer, const struct quirk *quirk,
                      struct simco3_server *server, uint64_t seed)
{
    *layer = (struct quirk_layer){.quirk = quirk,
                                  .server = server,
                                  .engine = &server->middlebox->engine,
                                  .scheduler = server->middlebox->scheduler,
                                  .random = random_stream(seed, "quirk"),
                                  .flush.fire = on_flush};
    quirk_pinholes_init(layer);
}

void quirk_layer_free(struct quirk_layer *layer)
{
    LIST_EACH (struct tap, tap, layer->taps, node) {
        tap->outer->close(tap->outer, STREAM_RESET);
        tap_free(tap);
    }
    if (layer->bystander.identity)
        engine_leave(&layer->bystander);
    timer_cancel(layer->scheduler, &layer->flush);
    quirk_pinholes_free(layer);
}
