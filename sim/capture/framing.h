/* How the messages of an application protocol are recognised, in datagrams and in streams. */
#ifndef SIM_CAPTURE_FRAMING_H
#define SIM_CAPTURE_FRAMING_H

#include <stdbool.h>

#include "sim/core/buffer.h"

enum { LARGEST_STREAM_MESSAGE = 1 << 20 };

/* What is known so far of a message in a stream. It starts as all zeroes. */
struct message_outline {
    size_t scanned;
    size_t head_size; /* 0 until the head is whole */
    size_t body_size;
    bool has_length; /* without one, the end of the stream ends the message too */
    unsigned notes;  /* the protocol's own */
};

enum outline_status {
    OUTLINE_UNFINISHED,
    OUTLINE_WHOLE,    /* the scanned octets are the message */
    OUTLINE_MISTAKEN, /* they are none after all */
};

struct framing {
    /* Skips what may stand between messages. */
    struct span (*skip_padding)(struct span bytes);
    bool (*opens_message)(struct span bytes);
    /* Also true for an opening that was cut short. */
    bool (*may_open_message)(struct span bytes);
    /* Finds the first opening. Without one, `*offset` is where one may yet begin. */
    bool (*find_message)(struct span bytes, size_t *offset);
    size_t longest_opening;
    /* Scans on, by at least the opening. `bytes` are all that has come from the opening on. */
    enum outline_status (*outline)(struct message_outline *outline, struct span bytes);
};

#endif
