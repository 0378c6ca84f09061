#include "sim/core/address.h"

#include <arpa/inet.h>
#include <string.h>

const struct keyword ip_version_names[] = {
    {"any", IP_ANY}, {"ipv4", IP_V4}, {"ipv6", IP_V6}, {"both", IP_V4 | IP_V6}, {NULL, 0},
};

size_t ip_size(unsigned version)
{
    return version == IP_V6 ? 16 : 4;
}

uint8_t ip_bits(unsigned version)
{
    return version == IP_V6 ? 128 : 32;
}

struct ip_address ip_from_bytes(enum ip_version version, const uint8_t *bytes)
{
    struct ip_address address = {.version = (uint8_t)version};
    memcpy(address.bytes, bytes, ip_size(version));
    return address;
}

bool ip_equal(const struct ip_address *a, const struct ip_address *b)
{
    return a->version == b->version && memcmp(a->bytes, b->bytes, sizeof(a->bytes)) == 0;
}

bool ip_is_unspecified(const struct ip_address *address)
{
    return ip_equal(address, &(struct ip_address){.version = address->version});
}

bool ip_is_loopback(const struct ip_address *address)
{
    static const struct ip_address loopback6 = {IP_V6, {[15] = 1}};
    return address->version == IP_V4 ? address->bytes[0] == 127 : ip_equal(address, &loopback6);
}

struct ip_address ip_mask(struct ip_address address, unsigned length)
{
    size_t whole = length / 8;
    if (whole < sizeof(address.bytes)) {
        address.bytes[whole] &= (uint8_t)(0xff00U >> (length % 8));
        memset(address.bytes + whole + 1, 0, sizeof(address.bytes) - whole - 1);
    }
    return address;
}

struct ip_address ip_add(struct ip_address address, uint32_t offset)
{
    uint64_t carry = offset;
    for (size_t i = ip_size(address.version); i-- > 0; carry >>= 8) {
        carry += address.bytes[i];
        address.bytes[i] = (uint8_t)carry;
    }
    return address;
}

bool ip_share_prefix(const struct ip_address *a, const struct ip_address *b, unsigned length)
{
    size_t whole = MIN_OF(length / 8, sizeof(a->bytes));
    return a->version == b->version && memcmp(a->bytes, b->bytes, whole) == 0 &&
           (whole == sizeof(a->bytes) ||
            (a->bytes[whole] ^ b->bytes[whole]) >> (8 - length % 8) == 0);
}

bool ip_prefix_contains(const struct ip_prefix *prefix, const struct ip_address *address)
{
    return ip_share_prefix(&prefix->address, address, prefix->length);
}

bool endpoint_equal(const struct endpoint *a, const struct endpoint *b)
{
    return a->port == b->port && ip_equal(&a->address, &b->address);
}

bool ip_parse(const char *text, struct ip_address *address)
{
    bool v6 = strchr(text, ':') != NULL;
    *address = (struct ip_address){.version = v6 ? IP_V6 : IP_V4};
    return inet_pton(v6 ? AF_INET6 : AF_INET, text, address->bytes) == 1;
}

bool ip_prefix_parse(const char *text, struct ip_prefix *prefix)
{
    char address[INET6_ADDRSTRLEN] = {0};
    size_t size = strcspn(text, "/");
    if (size >= sizeof(address))
        return false;
    memcpy(address, text, size);
    if (!ip_parse(address, &prefix->address))
        return false;
    uint64_t length = ip_bits(prefix->address.version);
    if (text[size] && !text_to_number(text + size + 1, length, &length))
        return false;
    prefix->length = (uint8_t)length;
    return true;
}

bool host_port_parse(const char *text, struct buffer *host, uint16_t *port)
{
    const char *rest = text + strcspn(text, ":");
    buffer_clear(host);
    if (text[0] == '[') {
        rest = strchr(text, ']');
        if (!rest)
            return false;
        buffer_append(host, text + 1, (size_t)(rest++ - text - 1));
    } else {
        if (*rest && strchr(rest + 1, ':'))
            rest += strlen(rest);
        buffer_append(host, text, (size_t)(rest - text));
    }
    uint64_t number = *port;
    if (*rest && (*rest != ':' || !text_to_number(rest + 1, UINT16_MAX, &number)))
        return false;
    *port = (uint16_t)number;
    return host->size > 0;
}

void ip_print(struct buffer *out, const struct ip_address *address)
{
    char text[INET6_ADDRSTRLEN] = "";
    inet_ntop(address->version == IP_V6 ? AF_INET6 : AF_INET, address->bytes, text, sizeof(text));
    buffer_print(out, text);
}

void endpoint_print(struct buffer *out, const struct endpoint *endpoint)
{
    bool v6 = endpoint->address.version == IP_V6;
    buffer_print(out, v6 ? "[" : "");
    ip_print(out, &endpoint->address);
    buffer_printf(out, "%s:%u", v6 ? "]" : "", endpoint->port);
}
