#include "reports/pcapng.h"

#include <string.h>

enum { SECTION_HEADER = 0x0a0d0d0a, INTERFACE_DESCRIPTION = 1, ENHANCED_PACKET = 6 };
enum { BYTE_ORDER_MAGIC = 0x1a2b3c4d, LINKTYPE_RAW = 101, SNAP_LENGTH = 262144 };
enum { OPTION_INTERFACE_NAME = 2 };

static void append_padded(struct buffer *block, struct span bytes)
{
    buffer_append(block, bytes.data, bytes.size);
    buffer_extend(block, -bytes.size % 4);
}

static void begin_block(struct pcapng_writer *writer, uint32_t type)
{
    buffer_clear(&writer->block);
    buffer_u32(&writer->block, type);
    buffer_u32(&writer->block, 0);
}

static void end_block(struct pcapng_writer *writer)
{
    uint32_t length = (uint32_t)writer->block.size + 4;
    buffer_u32(&writer->block, length);
    store_u32(writer->block.data + 4, length);
    fwrite(writer->block.data, 1, length, writer->file);
}

static void write_packet(struct packet_tap *tap, enum segment segment, sim_time time,
                         struct span packet)
{
    struct pcapng_writer *writer = CONTAINER_OF(tap, struct pcapng_writer, tap);
    uint64_t microseconds = (uint64_t)(time / MICROSECOND);
    begin_block(writer, ENHANCED_PACKET);
    buffer_u32(&writer->block, segment);
    buffer_u32(&writer->block, (uint32_t)(microseconds >> 32));
    buffer_u32(&writer->block, (uint32_t)microseconds);
    buffer_u32(&writer->block, (uint32_t)packet.size);
    buffer_u32(&writer->block, (uint32_t)packet.size);
    append_padded(&writer->block, packet);
    end_block(writer);
}

static void describe_interface(struct pcapng_writer *writer, const char *name)
{
    begin_block(writer, INTERFACE_DESCRIPTION);
    buffer_u16(&writer->block, LINKTYPE_RAW);
    buffer_u16(&writer->block, 0);
    buffer_u32(&writer->block, SNAP_LENGTH);
    buffer_u16(&writer->block, OPTION_INTERFACE_NAME);
    buffer_u16(&writer->block, (uint16_t)strlen(name));
    append_padded(&writer->block, span_of_text(name));
    buffer_u32(&writer->block, 0); /* the end of the options */
    end_block(writer);
}

void pcapng_begin(struct pcapng_writer *writer, FILE *file)
{
    static const char *const names[SEGMENT_COUNT] = {[SEGMENT_INSIDE] = "inside",
                                                     [SEGMENT_OUTSIDE] = "outside",
                                                     [SEGMENT_SECOND_INSIDE] = "inside2"};
    *writer = (struct pcapng_writer){.tap.saw = write_packet, .file = file};
    begin_block(writer, SECTION_HEADER);
    buffer_u32(&writer->block, BYTE_ORDER_MAGIC);
    buffer_u32(&writer->block, 1 << 16);               /* version 1.0 */
    memset(buffer_extend(&writer->block, 8), 0xff, 8); /* the section's length is not known */
    end_block(writer);
    for (size_t segment = 0; segment < SEGMENT_COUNT; segment++)
        describe_interface(writer, names[segment]);
}

void pcapng_free(struct pcapng_writer *writer)
{
    buffer_free(&writer->block);
}
