#include "sim/wire/packet.h"

#include "sim/wire/ip_header.h"

enum {
    IPV6_HOP_BY_HOP = 0,
    IPV6_FRAGMENT = 44,
    NO_NEXT_HEADER = 59,
    IPV6_DESTINATION_OPTIONS = 60
};

static size_t smallest_transport_header(uint8_t protocol)
{
    if (protocol == PROTOCOL_TCP)
        return 20;
    if (protocol_has_spi(protocol))
        return protocol == PROTOCOL_ESP ? 8 : 12;
    return transport_checksum_offset(protocol) ? 8 : 0;
}

static size_t spi_offset(uint8_t protocol)
{
    return protocol == PROTOCOL_AH ? 4 : 0;
}

static void write_transport(uint8_t *header, size_t size, const struct packet *packet)
{
    if (protocol_has_spi(packet->protocol)) {
        header[0] = packet->protocol == PROTOCOL_AH ? NO_NEXT_HEADER : 0;
        header[1] = packet->protocol == PROTOCOL_AH; /* its length, in words less two */
        store_u32(header + spi_offset(packet->protocol), packet->spi);
        return;
    }
    if (protocol_has_ports(packet->protocol)) {
        store_u16(header, packet->source.port);
        store_u16(header + 2, packet->destination.port);
    }
    if (packet->protocol == PROTOCOL_UDP) {
        store_u16(header + 4, (uint16_t)size);
    } else if (packet->protocol == PROTOCOL_TCP) {
        store_u32(header + 4, packet->tcp_sequence);
        store_u32(header + 8, packet->tcp_acknowledgement);
        header[12] = 5 << 4;
        header[13] = packet->tcp_flags;
        store_u16(header + 14, UINT16_MAX);
    } else if (packet->has_icmp_kind) {
        header[0] = packet->icmp.type;
        header[1] = packet->icmp.code;
    } else {
        header[0] = packet->protocol == PROTOCOL_ICMP ? ICMP_ECHO : ICMPV6_ECHO;
    }
    checksum_seal(header, size, packet);
}

void packet_build(struct buffer *out, const struct packet *packet)
{
    struct packet built = *packet;
    unsigned version = packet->source.address.version;
    if (protocol_is_icmp(built.protocol))
        built.protocol = icmp_protocol_of(version);
    size_t offset = ip_header_size(version);
    buffer_clear(out);
    buffer_extend(out, offset + smallest_transport_header(built.protocol));
    buffer_append(out, packet->payload.data, packet->payload.size);
    ip_header_write(out->data, &built, out->size - offset);
    if (smallest_transport_header(built.protocol))
        write_transport(out->data + offset, out->size - offset, &built);
}

static enum packet_parsing parse_ipv4(struct span bytes, struct packet *packet)
{
    size_t header = (size_t)(bytes.data[0] & 0xf) * 4;
    if (header < 20 || header > bytes.size || load_u16(bytes.data + 2) != bytes.size ||
        checksum_add(0, bytes.data, header) != 0xffff)
        return PACKET_MALFORMED;
    packet->hop_limit = bytes.data[8];
    packet->protocol = bytes.data[9];
    packet->transport_offset = header;
    return load_u16(bytes.data + 6) & 0x3fff ? PACKET_FRAGMENT : PACKET_PARSED;
}

static enum packet_parsing parse_ipv6(struct span bytes, struct packet *packet)
{
    if (load_u16(bytes.data + 4) + 40U != bytes.size)
        return PACKET_MALFORMED;
    size_t offset = 40;
    uint8_t next = bytes.data[6];
    while (next == IPV6_HOP_BY_HOP || next == IPV6_DESTINATION_OPTIONS) {
        if (offset + 8 > bytes.size)
            return PACKET_MALFORMED;
        next = bytes.data[offset];
        offset += 8 + (size_t)bytes.data[offset + 1] * 8;
    }
    packet->hop_limit = bytes.data[7];
    packet->flow_label = load_u32(bytes.data) & LAST_FLOW_LABEL;
    packet->protocol = next;
    packet->transport_offset = offset;
    if (offset > bytes.size)
        return PACKET_MALFORMED;
    return next == IPV6_FRAGMENT ? PACKET_FRAGMENT : PACKET_PARSED;
}

static enum packet_parsing parse_transport(struct span transport, struct packet *packet)
{
    size_t header = smallest_transport_header(packet->protocol);
    if (transport.size < header || packet->protocol == PROTOCOL_ANY)
        return PACKET_MALFORMED;
    if (protocol_is_icmp(packet->protocol) &&
        packet->protocol != icmp_protocol_of(packet->source.address.version))
        return PACKET_MALFORMED;
    if (packet->protocol == PROTOCOL_UDP && load_u16(transport.data + 4) != transport.size)
        return PACKET_MALFORMED;
    if (packet->protocol == PROTOCOL_TCP) {
        header = (size_t)(transport.data[12] >> 4) * 4;
        if (header < 20 || header > transport.size)
            return PACKET_MALFORMED;
        packet->tcp_flags = transport.data[13];
    }
    if (protocol_has_ports(packet->protocol)) {
        packet->source.port = load_u16(transport.data);
        packet->destination.port = load_u16(transport.data + 2);
    }
    if (protocol_has_spi(packet->protocol))
        packet->spi = load_u32(transport.data + spi_offset(packet->protocol));
    packet->has_icmp_kind = protocol_is_icmp(packet->protocol);
    if (packet->has_icmp_kind)
        packet->icmp = (struct icmp_kind){transport.data[0], transport.data[1]};
    packet->payload = (struct span){transport.data + header, transport.size - header};
    return PACKET_PARSED;
}

enum packet_parsing packet_parse(struct span bytes, struct packet *packet)
{
    *packet = (struct packet){0};
    unsigned nibble = bytes.size ? bytes.data[0] >> 4 : 0;
    enum ip_version version = nibble == 6 ? IP_V6 : IP_V4;
    if ((nibble != 4 && nibble != 6) || bytes.size < ip_header_size(version))
        return PACKET_MALFORMED;
    const uint8_t *addresses = bytes.data + ip_source_offset(version);
    packet->source.address = ip_from_bytes(version, addresses);
    packet->destination.address = ip_from_bytes(version, addresses + ip_size(version));
    enum packet_parsing result =
        version == IP_V6 ? parse_ipv6(bytes, packet) : parse_ipv4(bytes, packet);
    if (result != PACKET_PARSED)
        return result;
    size_t offset = packet->transport_offset;
    return parse_transport((struct span){bytes.data + offset, bytes.size - offset}, packet);
}

bool packet_checksum_ok(struct span bytes, const struct packet *packet)
{
    const uint8_t *transport = bytes.data + packet->transport_offset;
    size_t size = bytes.size - packet->transport_offset;
    if (!transport_checksum_offset(packet->protocol))
        return true;
    if (packet->protocol == PROTOCOL_UDP && load_u16(transport + 6) == 0)
        return packet->source.address.version == IP_V4; /* RFC 8200 8.1 */
    return checksum_add(checksum_pseudo_header(packet, size), transport, size) == 0xffff;
}
