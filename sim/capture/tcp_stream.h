/* Puts the segments of one direction of a TCP connection in order, for a splitter. */
#ifndef SIM_CAPTURE_TCP_STREAM_H
#define SIM_CAPTURE_TCP_STREAM_H

#include "sim/capture/splitter.h"

struct segment {
    uint32_t sequence;
    struct span bytes;
    size_t missing; /* cut by the snap length */
    sim_time time;
};

struct held_segment {
    struct segment segment;
    uint8_t *copy;
};

/* All zeroes, but for the splitters' endpoints, is a stream whose SYN was not seen. */
struct tcp_stream {
    bool anchored; /* `first` and `next` are known */
    uint32_t first, next;
    struct splitter splitter;

    VECTOR(struct held_segment) held; /* beyond a gap, by sequence number */
    size_t held_size;

    /* The last range given up on. Whole messages that turn up in it are still handed on. */
    uint32_t skipped_from, skipped_to;
    struct splitter latecomers;
};

/* How far `a` is ahead of `b`, modulo 2^32 (RFC 9293 section 3.4). */
static inline int64_t sequence_distance(uint32_t a, uint32_t b)
{
    uint32_t ahead = a - b;
    return ahead <= INT32_MAX ? (int64_t)ahead : (int64_t)ahead - (INT64_C(1) << 32);
}

void tcp_stream_open(struct tcp_stream *stream, uint32_t first);
void tcp_stream_add(struct tcp_stream *stream, struct decoder *decoder, struct segment segment);

/* Goes on with the first held segment, of which there must be one. */
void tcp_stream_skip_gap(struct tcp_stream *stream, struct decoder *decoder);

size_t tcp_stream_memory(const struct tcp_stream *stream);

/* Hands on what it can, and frees everything. */
void tcp_stream_finish(struct tcp_stream *stream, struct decoder *decoder);

#endif
