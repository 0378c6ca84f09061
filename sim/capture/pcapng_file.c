/* The pcapng format (draft-ietf-opsawg-pcapng). */
#include "sim/capture/frame_reader.h"

enum {
    BLOCK_INTERFACE = 1,
    BLOCK_OBSOLETE_PACKET = 2,
    BLOCK_SIMPLE_PACKET = 3,
    BLOCK_ENHANCED_PACKET = 6,
    BLOCK_SECTION = 0x0a0d0d0a,
};
enum { OPTION_END = 0, OPTION_RESOLUTION = 9, OPTION_OFFSET = 14 };
enum { BYTE_ORDER_MAGIC = 0x1a2b3c4d, BLOCK_OVERHEAD = 12, MOST_INTERFACES = 65536 };

static bool is_section_header(struct span start)
{
    return start.size >= BLOCK_OVERHEAD && load_u32(start.data) == BLOCK_SECTION &&
           load_ordered_u32(start.data + 8, start.data[8] == 0x1a) == BYTE_ORDER_MAGIC;
}

bool pcapng_file_recognise(struct input *input)
{
    return is_section_header(input_peek(input, BLOCK_OVERHEAD));
}

static uint64_t ticks_per_second(uint8_t resolution)
{
    uint64_t base = resolution & 0x80 ? 2 : 10;
    uint64_t ticks = 1;
    for (int exponent = resolution & 0x7f; exponent > 0; exponent--)
        ticks = ticks > UINT64_MAX / base ? 0 : ticks * base;
    return ticks;
}

static void read_options(struct capture_interface *interface, struct span options, bool big_endian)
{
    for (size_t at = 0; at + 4 <= options.size;) {
        uint16_t code = load_ordered_u16(options.data + at, big_endian);
        size_t size = load_ordered_u16(options.data + at + 2, big_endian);
        const uint8_t *value = options.data + at + 4;
        if (code == OPTION_END || size > options.size - at - 4)
            return;
        if (code == OPTION_RESOLUTION && size == 1)
            interface->ticks_per_second = ticks_per_second(value[0]);
        if (code == OPTION_OFFSET && size == 8) {
            uint64_t first = load_ordered_u32(value, big_endian);
            uint64_t second = load_ordered_u32(value + 4, big_endian);
            interface->offset_seconds = big_endian ? first << 32 | second : second << 32 | first;
        }
        at += 4 + (size + 3) / 4 * 4;
    }
}

static enum frame_status read_interface(struct frame_reader *reader, struct span body)
{
    if (body.size < 8 || reader->interfaces.count == MOST_INTERFACES)
        return FRAME_BROKEN;
    struct capture_interface interface = {
        .link_type = load_ordered_u16(body.data, reader->big_endian),
        .snap_length = load_ordered_u32(body.data + 4, reader->big_endian),
        .ticks_per_second = 1000000,
    };
    read_options(&interface, (struct span){body.data + 8, body.size - 8}, reader->big_endian);
    if (interface.ticks_per_second && SECOND % interface.ticks_per_second == 0)
        interface.tick = (uint32_t)(SECOND / interface.ticks_per_second);
    *VECTOR_PUSH(reader->interfaces) = interface;
    return FRAME_NONE;
}

static void set_time(struct frame *frame, const struct capture_interface *interface, uint64_t ticks)
{
    uint64_t rate = interface->ticks_per_second;
    if (interface->tick && !interface->offset_seconds && ticks < rate << 32) {
        frame->time = (sim_time)(ticks * interface->tick); /* the usual case needs no division */
        return;
    }
    if (rate == 0)
        return;
    uint64_t seconds = ticks / rate + interface->offset_seconds;
    uint64_t fraction = ticks % rate;
    while (rate > UINT64_MAX / SECOND) {
        uint64_t base = rate % 10 ? 2 : 10;
        rate /= base;
        fraction /= base;
    }
    if (seconds <= UINT32_MAX)
        frame->time = (sim_time)(seconds * SECOND + fraction * SECOND / rate);
}

/* Enhanced and obsolete packet blocks differ only in the width of the interface's number. */
static enum frame_status read_packet(const struct frame_reader *reader, bool obsolete,
                                     struct span body, struct frame *frame)
{
    bool big_endian = reader->big_endian;
    if (body.size < 20)
        return FRAME_BROKEN;
    size_t index = obsolete ? load_ordered_u16(body.data, big_endian)
                            : load_ordered_u32(body.data, big_endian);
    size_t size = load_ordered_u32(body.data + 12, big_endian);
    if (index >= reader->interfaces.count || size > body.size - 20)
        return FRAME_BROKEN;
    const struct capture_interface *interface = &reader->interfaces.items[index];
    uint64_t high_ticks = load_ordered_u32(body.data + 4, big_endian);
    set_time(frame, interface, high_ticks << 32 | load_ordered_u32(body.data + 8, big_endian));
    frame->link_type = interface->link_type;
    frame->bytes = (struct span){body.data + 20, size};
    frame->wire_size = load_ordered_u32(body.data + 16, big_endian);
    return FRAME_READ;
}

static enum frame_status read_simple_packet(const struct frame_reader *reader, struct span body,
                                            struct frame *frame)
{
    if (body.size < 4 || reader->interfaces.count == 0)
        return FRAME_BROKEN;
    const struct capture_interface *interface = reader->interfaces.items;
    frame->link_type = interface->link_type;
    frame->wire_size = load_ordered_u32(body.data, reader->big_endian);
    frame->bytes = (struct span){body.data + 4, MIN_OF(body.size - 4, frame->wire_size)};
    if (interface->snap_length)
        frame->bytes.size = MIN_OF(frame->bytes.size, interface->snap_length);
    return FRAME_READ;
}

static enum frame_status next_block(struct frame_reader *reader, struct frame *frame)
{
    struct span start = input_peek(reader->input, BLOCK_OVERHEAD);
    if (start.size < BLOCK_OVERHEAD)
        return start.size ? FRAME_BROKEN : FRAME_END;
    if (is_section_header(start)) {
        reader->big_endian = start.data[8] == 0x1a;
        reader->interfaces.count = 0;
    }
    uint32_t type = load_ordered_u32(start.data, reader->big_endian);
    size_t size = load_ordered_u32(start.data + 4, reader->big_endian);
    if (size < BLOCK_OVERHEAD || size > LARGEST_RECORD)
        return FRAME_BROKEN;
    size_t padded_size = (size + 3) / 4 * 4; /* some writers leave the padding out of the length */
    struct span block = input_take(reader->input, padded_size);
    if (block.size < padded_size ||
        load_ordered_u32(block.data + padded_size - 4, reader->big_endian) != size)
        return FRAME_BROKEN;
    struct span body = {block.data + 8, padded_size - BLOCK_OVERHEAD};
    switch (type) {
    case BLOCK_INTERFACE:
        return read_interface(reader, body);
    case BLOCK_OBSOLETE_PACKET:
    case BLOCK_ENHANCED_PACKET:
        return read_packet(reader, type == BLOCK_OBSOLETE_PACKET, body, frame);
    case BLOCK_SIMPLE_PACKET:
        return read_simple_packet(reader, body, frame);
    default:
        return FRAME_NONE;
    }
}

bool pcapng_file_start(struct frame_reader *reader)
{
    reader->next = next_block;
    return next_block(reader, &(struct frame){0}) == FRAME_NONE;
}
