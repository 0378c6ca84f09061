/*
 * The input of the server and oracle targets: one octet that chooses a box, then moves. A move is
 * an octet, which says what happens on which connection, and a piece (see fuzz_take_piece()).
 */
#ifndef FUZZ_TARGETS_DIALOGUE_H
#define FUZZ_TARGETS_DIALOGUE_H

#include "fuzz/targets/target.h"

enum { DIALOGUE_CONNECTIONS = 8 };

enum move_kind {
    MOVE_AGENT_SENDS,
    MOVE_BOX_SENDS,
    MOVE_CONNECT, /* anew, in the role that the piece's first octet says */
    MOVE_AGENT_CLOSES,
    MOVE_BOX_CLOSES,
    MOVE_WAIT, /* as many seconds as the piece's first octet says */
    MOVE_SETTLE,
    MOVE_RESTART, /* with the piece as the seed of its identifiers */
    MOVE_KIND_COUNT
};

struct move {
    enum move_kind kind;
    size_t connection;
    struct span bytes;
    uint8_t argument;
};

static inline struct move move_take(struct span *input)
{
    uint8_t head = fuzz_take_octet(input);
    struct span bytes = fuzz_take_piece(input);
    return (struct move){head / DIALOGUE_CONNECTIONS % MOVE_KIND_COUNT, head % DIALOGUE_CONNECTIONS,
                         bytes, bytes.size ? bytes.data[0] : 0};
}

#endif
