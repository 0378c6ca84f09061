#include "sim/wire/simco3_framer.h"

void simco3_framer_push(struct simco3_framer *framer, struct span bytes)
{
    if (framer->consumed)
        buffer_splice(&framer->bytes, 0, framer->consumed, 0);
    framer->consumed = 0;
    buffer_append(&framer->bytes, bytes.data, bytes.size);
}

struct span simco3_framer_rest(const struct simco3_framer *framer)
{
    struct span all = buffer_span(&framer->bytes);
    return (struct span){all.data + framer->consumed, all.size - framer->consumed};
}

bool simco3_framer_next(struct simco3_framer *framer, struct span *frame)
{
    struct span rest = simco3_framer_rest(framer);
    if (rest.size < SIMCO3_HEADER_SIZE)
        return false;
    size_t size = (size_t)SIMCO3_HEADER_SIZE + load_u16(rest.data + 2);
    if (rest.size < size)
        return false;
    *frame = (struct span){rest.data, size};
    framer->consumed += size;
    return true;
}

bool simco3_framer_oversize(const struct simco3_framer *framer)
{
    struct span rest = simco3_framer_rest(framer);
    return rest.size >= SIMCO3_HEADER_SIZE && load_u16(rest.data + 2) > SIMCO3_MAX_PAYLOAD;
}

void simco3_framer_free(struct simco3_framer *framer)
{
    buffer_free(&framer->bytes);
    framer->consumed = 0;
}
