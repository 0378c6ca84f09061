/* IP headers and the Internet checksum (RFC 1071, RFC 1624). Private to the packet codec. */
#ifndef SIM_WIRE_IP_HEADER_H
#define SIM_WIRE_IP_HEADER_H

#include "sim/wire/packet.h"

enum { ICMP_ECHO_REPLY = 0, ICMP_ECHO = 8, ICMPV6_ECHO = 128, ICMPV6_ECHO_REPLY = 129 };

size_t ip_header_size(unsigned version);
size_t ip_source_offset(unsigned version); /* the destination follows the source */

/* Writes a header without options for `transport_size` octets of `packet->protocol`. */
void ip_header_write(uint8_t *header, const struct packet *packet, size_t transport_size);

/* Sets the checksum of an IPv4 header; does nothing for IPv6. */
void ip_header_seal(uint8_t *header);

bool protocol_is_icmp(uint8_t protocol);
uint8_t icmp_protocol_of(unsigned version);

/* Where a transport header keeps its checksum; 0 for a protocol unknown here. */
size_t transport_checksum_offset(uint8_t protocol);

/* One's complement sums, not inverted. */
uint16_t checksum_add(uint32_t sum, const uint8_t *bytes, size_t size);
uint16_t checksum_pseudo_header(const struct packet *packet, size_t transport_size);

/* Updates the checksum at `field` for covered data whose sum went from `before` to `after`. */
void checksum_adjust(uint8_t *field, uint16_t before, uint16_t after);

/* Computes a transport checksum afresh. */
void checksum_seal(uint8_t *transport, size_t size, const struct packet *packet);

#endif
