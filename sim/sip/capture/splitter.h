/* Cuts a byte stream into SIP messages (RFC 3261 section 18.3), and recovers after a loss. */
#ifndef SIM_SIP_CAPTURE_SPLITTER_H
#define SIM_SIP_CAPTURE_SPLITTER_H

#include "sim/sip/capture/decoder.h"

/* What is known of the message at the front of the pending bytes. */
struct message_outline {
    size_t scanned;   /* 0 until a start line is found */
    size_t head_size; /* 0 until the empty line is found */
    size_t content_length;
    bool has_headers, has_length, has_type, length_is_folded;
};

/* All zeroes, but for `origin`'s endpoints, is a splitter that starts in mid-stream. */
struct splitter {
    struct sighting origin; /* the endpoints, and the time of the latest bytes */
    struct buffer pending;
    struct message_outline outline;
    bool in_step;     /* the next octet is known to lie between messages */
    bool carries_sip; /* a loss counts only then */
    bool has_loss;    /* not yet counted */
    bool was_snapped; /* what is skipped now has been counted as that */
};

void splitter_feed(struct splitter *splitter, struct decoder *decoder, struct span bytes,
                   sim_time time);

/* Octets are missing here: from the capture, or from a frame cut by the snap length. */
void splitter_gap(struct splitter *splitter, struct decoder *decoder);
void splitter_snap(struct splitter *splitter, struct decoder *decoder);

/* Accounts for what is left, and frees it. */
void splitter_finish(struct splitter *splitter, struct decoder *decoder);

#endif
