/* IP headers and the Internet checksum (RFC 1071, RFC 1624). Private to the packet codec. */
#ifndef SIM_WIRE_IP_HEADER_H
#define SIM_WIRE_IP_HEADER_H

#include "sim/wire/packet.h"

enum { ICMP_ECHO_REPLY = 0, ICMP_ECHO = 8, ICMPV6_ECHO = 128, ICMPV6_ECHO_REPLY = 129 };

static inline size_t ip_header_size(unsigned version)
{
    return version == IP_V6 ? 40 : 20;
}

/* the destination follows the source */
static inline size_t ip_source_offset(unsigned version)
{
    return version == IP_V6 ? 8 : 12;
}

/* Writes a header without options for `transport_size` octets of `packet->protocol`. */
void ip_header_write(uint8_t *header, const struct packet *packet, size_t transport_size);

/* Sets the checksum of an IPv4 header; does nothing for IPv6. */
void ip_header_seal(uint8_t *header);

static inline bool protocol_is_icmp(uint8_t protocol)
{
    return protocol == PROTOCOL_ICMP || protocol == PROTOCOL_ICMPV6;
}

static inline uint8_t icmp_protocol_of(unsigned version)
{
    return version == IP_V6 ? PROTOCOL_ICMPV6 : PROTOCOL_ICMP;
}

/* Where a transport header keeps its checksum; 0 for a protocol unknown here. */
static inline size_t transport_checksum_offset(uint8_t protocol)
{
    if (protocol_has_ports(protocol))
        return protocol == PROTOCOL_TCP ? 16 : 6;
    return protocol_is_icmp(protocol) ? 2 : 0;
}

/* One's complement sums, not inverted. */
uint16_t checksum_add(uint64_t sum, const uint8_t *bytes, size_t size);

static inline uint16_t checksum_fold(uint64_t sum)
{
    return (uint16_t)(sum ? (sum - 1) % 0xffff + 1 : 0);
}

/* These two are not yet folded. */
static inline uint64_t checksum_of_address(const struct ip_address *address)
{
    uint64_t sum = load_u32(address->bytes);
    if (address->version == IP_V6)
        for (size_t at = 4; at < sizeof(address->bytes); at += 4)
            sum += load_u32(address->bytes + at);
    return sum;
}

static inline uint64_t checksum_pseudo_header(const struct packet *packet, size_t transport_size)
{
    if (packet->protocol == PROTOCOL_ICMP)
        return 0;
    return packet->protocol + transport_size + checksum_of_address(&packet->source.address) +
           checksum_of_address(&packet->destination.address);
}

static inline void ip_header_set_addresses(uint8_t *header, const struct ip_address *source,
                                           const struct ip_address *destination)
{
    if (source->version == IP_V6) {
        memcpy(header + ip_source_offset(IP_V6), source->bytes, 16);
        memcpy(header + ip_source_offset(IP_V6) + 16, destination->bytes, 16);
    } else {
        memcpy(header + ip_source_offset(IP_V4), source->bytes, 4);
        memcpy(header + ip_source_offset(IP_V4) + 4, destination->bytes, 4);
    }
}

/* Updates the checksum at `field` for covered data whose sum went from `before` to `after`. */
void checksum_adjust(uint8_t *field, uint16_t before, uint16_t after);

/* Computes a transport checksum afresh. */
void checksum_seal(uint8_t *transport, size_t size, const struct packet *packet);

#endif
