#include "sim/wire/ip_header.h"

#include <string.h>

size_t ip_header_size(unsigned version)
{
    return version == IP_V6 ? 40 : 20;
}

size_t ip_source_offset(unsigned version)
{
    return version == IP_V6 ? 8 : 12;
}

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

bool protocol_is_icmp(uint8_t protocol)
{
    return protocol == PROTOCOL_ICMP || protocol == PROTOCOL_ICMPV6;
}

uint8_t icmp_protocol_of(unsigned version)
{
    return version == IP_V6 ? PROTOCOL_ICMPV6 : PROTOCOL_ICMP;
}

size_t transport_checksum_offset(uint8_t protocol)
{
    if (protocol_has_ports(protocol))
        return protocol == PROTOCOL_TCP ? 16 : 6;
    return protocol_is_icmp(protocol) ? 2 : 0;
}

uint16_t checksum_add(uint32_t sum, const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i + 1 < size; i += 2)
        sum += load_u16(bytes + i);
    if (size % 2)
        sum += (uint32_t)bytes[size - 1] << 8;
    while (sum >> 16)
        sum = (sum & 0xffff) + (sum >> 16);
    return (uint16_t)sum;
}

uint16_t checksum_pseudo_header(const struct packet *packet, size_t transport_size)
{
    if (packet->protocol == PROTOCOL_ICMP)
        return 0;
    size_t size = ip_size(packet->source.address.version);
    uint32_t sum = packet->protocol + (uint32_t)transport_size;
    sum = checksum_add(sum, packet->source.address.bytes, size);
    return checksum_add(sum, packet->destination.address.bytes, size);
}

/* Zero and 0xffff are the same number, but in UDP zero means "no checksum" (RFC 768). */
static void store_nonzero(uint8_t *field, uint16_t sum)
{
    store_u16(field, sum == 0xffff ? sum : (uint16_t)~sum);
}

void checksum_adjust(uint8_t *field, uint16_t before, uint16_t after)
{
    uint32_t sum = (uint32_t)(uint16_t)~load_u16(field) + (uint16_t)~before + after;
    store_u16(field, (uint16_t)~checksum_add(sum, NULL, 0));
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
