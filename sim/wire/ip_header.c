#include "sim/wire/ip_header.h"

#include <string.h>

void ip_header_write(uint8_t *header, const struct packet *packet, size_t transport_size)
{
    unsigned version = packet->source.address.version;
    memset(header, 0, ip_header_size(version));
    if (version == IP_V6) {
        store_u32(header, UINT32_C(0x60000000) | (packet->flow_label & LAST_FLOW_LABEL));
        store_u16(header + 4, (uint16_t)transport_size);
        header[6] = packet->protocol;
        header[7] = packet->hop_limit;
    } else {
        header[0] = 0x45;
        store_u16(header + 2, (uint16_t)(transport_size + 20));
        header[6] = 0x40; /* don't fragment, so the identification may be zero (RFC 6864) */
        header[8] = packet->hop_limit;
        header[9] = packet->protocol;
    }
    uint8_t *addresses = header + ip_source_offset(version);
    memcpy(addresses, packet->source.address.bytes, ip_size(version));
    memcpy(addresses + ip_size(version), packet->destination.address.bytes, ip_size(version));
    ip_header_seal(header);
}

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

/* Zero and 0xffff are the same number, but in UDP zero means "no checksum" (RFC 768). */
static void store_nonzero(uint8_t *field, uint16_t sum)
{
    store_u16(field, sum == 0xffff ? sum : (uint16_t)~sum);
}

void checksum_adjust(uint8_t *field, uint16_t before, uint16_t after)
{
    uint32_t sum = (uint32_t)(uint16_t)~load_u16(field) + (uint16_t)~before + after;
    store_u16(field, (uint16_t)~checksum_fold(sum));
}

void checksum_seal(uint8_t *transport, size_t size, const struct packet *packet)
{
    uint8_t *field = transport + transport_checksum_offset(packet->protocol);
    store_u16(field, 0);
    uint16_t sum = checksum_add(checksum_pseudo_header(packet, size), transport, size);
    if (packet->protocol == PROTOCOL_UDP)
        store_nonzero(field, sum);
    else
        store_u16(field, (uint16_t)~sum);
}
