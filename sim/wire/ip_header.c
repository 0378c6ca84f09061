#include "sim/wire/ip_header.h"

#include <string.h>

void ip_header_seal(uint8_t *header)
{
    if (header[0] >> 4 != 4)
        return;
    store_u16(header + 10, 0);
    store_u16(header + 10, (uint16_t)~checksum_add(0, header, (size_t)(header[0] & 0xf) * 4));
}

static uint64_t add_around(uint64_t sum, const uint8_t *bytes)
{
    uint64_t word = 0;
    memcpy(&word, bytes, sizeof(word));
    sum += word;
    return sum + (sum < word);
}

/* The sum does not depend on the width of the words, nor on their byte order (RFC 1071 2). */
uint16_t checksum_add(uint64_t sum, const uint8_t *bytes, size_t size)
{
    uint64_t bulk = 0;
    for (; size >= 32; bytes += 32, size -= 32)
        bulk = add_around(add_around(add_around(add_around(bulk, bytes), bytes + 8), bytes + 16),
                          bytes + 24);
    if (bulk)
        sum += be16toh(checksum_fold(bulk));
    for (; size >= 4; bytes += 4, size -= 4)
        sum += load_u32(bytes);
    for (size_t i = 0; i < size; i++)
        sum += (uint64_t)bytes[i] << (i % 2 ? 0 : 8);
    return checksum_fold(sum);
}

void checksum_adjust(uint8_t *field, uint16_t before, uint16_t after)
{
    uint32_t sum = (uint32_t)(uint16_t)~load_u16(field) + (uint16_t)~before + after;
    store_u16(field, (uint16_t)~checksum_fold(sum));
}

void checksum_seal(uint8_t *transport, size_t size, const struct packet *packet)
{
    store_u16(transport + transport_checksum_offset(packet->protocol), 0);
    checksum_store(transport, packet->protocol,
                   checksum_add(checksum_pseudo_header(packet, size), transport, size));
}
