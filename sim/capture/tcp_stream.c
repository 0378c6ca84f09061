#include "sim/capture/tcp_stream.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_HELD_SEGMENTS = 2048, MOST_HELD_OCTETS = 1 << 20, REACH_BEFORE_FIRST = 65535 };

static uint32_t end_of(const struct segment *segment)
{
    return segment->sequence + (uint32_t)(segment->bytes.size + segment->missing);
}

/* Feeds what the segment has beyond `*next`, which it must not start after. */
static void feed(struct splitter *splitter, struct decoder *decoder, const struct segment *segment,
                 uint32_t *next)
{
    if (sequence_distance(end_of(segment), *next) <= 0)
        return;
    size_t repeated = MIN_OF(segment->bytes.size, *next - segment->sequence);
    splitter_feed(splitter, decoder, span_from(segment->bytes, repeated), segment->time);
    if (segment->missing)
        splitter_snap(splitter, decoder);
    *next = end_of(segment);
}

static void feed_held(struct tcp_stream *stream, struct decoder *decoder)
{
    size_t fed = 0;
    VECTOR_EACH (struct held_segment, held, stream->held) {
        if (sequence_distance(held->segment.sequence, stream->next) > 0)
            break;
        feed(&stream->splitter, decoder, &held->segment, &stream->next);
        stream->held_size -= held->segment.bytes.size;
        free(held->copy);
        fed++;
    }
    if (fed) {
        stream->held.count -= fed;
        memmove(stream->held.items, stream->held.items + fed,
                stream->held.count * sizeof(struct held_segment));
    }
}

static void hold(struct tcp_stream *stream, struct segment segment)
{
    uint8_t *copy = memcpy(memory_new(segment.bytes.size), segment.bytes.data, segment.bytes.size);
    segment.bytes.data = copy;
    struct held_segment *place = VECTOR_PUSH(stream->held);
    for (; place > stream->held.items &&
           sequence_distance(place[-1].segment.sequence, segment.sequence) > 0;
         place--)
        place[0] = place[-1];
    *place = (struct held_segment){segment, copy};
    stream->held_size += segment.bytes.size;
}

/* Their loss has been counted with the gap, so only whole messages matter. */
static void drop_latecomers(struct tcp_stream *stream)
{
    buffer_free(&stream->latecomers.pending);
    stream->latecomers = (struct splitter){stream->latecomers.origin};
}

static void feed_latecomer(struct tcp_stream *stream, struct decoder *decoder,
                           struct segment segment)
{
    int64_t room = sequence_distance(stream->skipped_to, segment.sequence);
    if (stream->skipped_from == stream->skipped_to || room <= 0 || segment.missing)
        return;
    segment.bytes.size = MIN_OF(segment.bytes.size, (size_t)room);
    if (sequence_distance(segment.sequence, stream->skipped_from) > 0) {
        drop_latecomers(stream);
        stream->skipped_from = segment.sequence;
    }
    feed(&stream->latecomers, decoder, &segment, &stream->skipped_from);
}

void tcp_stream_open(struct tcp_stream *stream, uint32_t first)
{
    stream->anchored = stream->splitter.in_step = true;
    stream->first = stream->next = first;
}

void tcp_stream_skip_gap(struct tcp_stream *stream, struct decoder *decoder)
{
    uint32_t resumption = stream->held.items[0].segment.sequence;
    if (stream->anchored) {
        splitter_gap(&stream->splitter, decoder);
        stream->skipped_from = stream->next;
    } else {
        stream->anchored = true;
        stream->first = resumption;
        stream->skipped_from = resumption - REACH_BEFORE_FIRST;
    }
    stream->skipped_to = stream->next = resumption;
    drop_latecomers(stream);
    feed_held(stream, decoder);
}

void tcp_stream_add(struct tcp_stream *stream, struct decoder *decoder, struct segment segment)
{
    if (stream->anchored && sequence_distance(segment.sequence, stream->next) <= 0) {
        feed_latecomer(stream, decoder, segment);
        feed(&stream->splitter, decoder, &segment, &stream->next);
        feed_held(stream, decoder);
        return;
    }
    hold(stream, segment);
    /* Without a SYN, wait for a message to open: the first segment seen may have overtaken it. */
    size_t offset = 0;
    if (!stream->anchored && decoder->framing->find_message(segment.bytes, &offset))
        tcp_stream_skip_gap(stream, decoder);
    while (stream->held.count > MOST_HELD_SEGMENTS || stream->held_size > MOST_HELD_OCTETS)
        tcp_stream_skip_gap(stream, decoder);
}

size_t tcp_stream_memory(const struct tcp_stream *stream)
{
    return stream->held_size + stream->held.capacity * sizeof(struct held_segment) +
           stream->splitter.pending.capacity + stream->latecomers.pending.capacity;
}

void tcp_stream_finish(struct tcp_stream *stream, struct decoder *decoder)
{
    while (stream->held.count)
        tcp_stream_skip_gap(stream, decoder);
    splitter_finish(&stream->splitter, decoder);
    drop_latecomers(stream);
    free(stream->held.items);
}
