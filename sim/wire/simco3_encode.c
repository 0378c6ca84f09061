#include "sim/wire/simco3_format.h"

void simco3_set_tuple(struct simco3_message *message, enum location place,
                      const struct tuple *tuple)
{
    message->tuples[place] = *tuple;
    message->locations[place] = (uint8_t)place;
    simco3_include(message, (enum simco3_field)place);
}

static void encode_tuple(struct buffer *out, const struct tuple *tuple, uint8_t location)
{
    buffer_u8(out, (uint8_t)(tuple->protocol_only << 4 | (tuple->address.version & 0xf)));
    buffer_u8(out, tuple->prefix_length);
    buffer_u8(out, tuple->protocol);
    buffer_u8(out, location);
    if (tuple->protocol_only)
        return;
    buffer_u16(out, tuple->port);
    buffer_u16(out, tuple->range);
    buffer_append(out, tuple->address.bytes, ip_size(tuple->address.version));
}

static void encode_capabilities(struct buffer *out, const struct capabilities *can)
{
    int bits = can->firewall * CAPABILITY_FIREWALL | can->nat * CAPABILITY_NAT |
               can->disable_rules * CAPABILITY_PDR | can->twice_nat * CAPABILITY_TWICE_NAT |
               can->protocol_translation * CAPABILITY_PROTOCOL_TRANSLATION |
               can->port_translation * CAPABILITY_PORT_TRANSLATION |
               can->internal_wildcard * CAPABILITY_INTERNAL_WILDCARD |
               can->external_wildcard * CAPABILITY_EXTERNAL_WILDCARD |
               can->port_wildcard * CAPABILITY_PORT_WILDCARD |
               can->persistent * CAPABILITY_PERSISTENT | (can->internal_versions & 3) << 2 |
               (can->external_versions & 3);
    buffer_u32(out, (uint32_t)bits << 16);
    buffer_u32(out, can->max_lifetime);
}

static void encode_reserve(struct buffer *out, const struct reserve_parameters *reserve)
{
    buffer_u8(out, (uint8_t)((reserve->nat_mode & 3) << 6 | (reserve->parity & 3) << 4 |
                             (reserve->inside_version & 3) << 2 | (reserve->outside_version & 3)));
    buffer_u8(out, reserve->protocol);
    buffer_u16(out, reserve->range);
}

static void encode_octet_pair(struct buffer *out, uint8_t first, uint8_t second)
{
    buffer_append(out, (uint8_t[]){first, second, 0, 0}, 4);
}

static void encode_value(struct buffer *out, const struct simco3_message *message,
                         enum simco3_field field)
{
    switch (field) {
    case SIMCO3_VERSION:
        encode_octet_pair(out, message->major, message->minor);
        break;
    case SIMCO3_CHALLENGE:
        buffer_append(out, message->challenge.data, message->challenge.size);
        break;
    case SIMCO3_TOKEN:
        buffer_append(out, message->token.data, message->token.size);
        break;
    case SIMCO3_OWNER:
        buffer_append(out, message->owner.data, message->owner.size);
        break;
    case SIMCO3_CAPABILITIES:
        encode_capabilities(out, &message->capabilities);
        break;
    case SIMCO3_PID:
        buffer_u32(out, message->pid);
        break;
    case SIMCO3_GID:
        buffer_u32(out, message->gid);
        break;
    case SIMCO3_LIFETIME:
        buffer_u32(out, message->lifetime);
        break;
    case SIMCO3_RESERVE:
        encode_reserve(out, &message->reserve);
        break;
    case SIMCO3_ENABLE:
        encode_octet_pair(out, message->enable.parity, message->enable.direction);
        break;
    default:
        encode_tuple(out, &message->tuples[field], message->locations[field]);
    }
}

/* Header and attribute alike keep their length in octets 2 and 3. */
static void patch_length(struct buffer *out, size_t start, size_t header_size)
{
    store_u16(out->data + start + 2, (uint16_t)(out->size - start - header_size));
}

void simco3_encode(struct buffer *out, const struct simco3_message *message)
{
    const struct simco3_format *format = simco3_format_of(message->type);
    size_t start = out->size;
    buffer_u32(out, (uint32_t)message->type << 16);
    buffer_u32(out, message->tid);
    for (size_t i = 0; format && i < format->count; i++) {
        enum simco3_field field = format->fields[i];
        if (format->optional >> field & 1 && !simco3_has(message, field))
            continue;
        size_t attribute = out->size;
        buffer_u32(out, (uint32_t)simco3_fields[field].attribute << 16);
        encode_value(out, message, field);
        patch_length(out, attribute, 4);
    }
    if (message->type == SIMCO3_PRL_REPLY)
        buffer_append(out, message->listed.data, message->listed.size);
    patch_length(out, start, SIMCO3_HEADER_SIZE);
}

void simco3_list_add(struct buffer *listed, uint32_t pid)
{
    buffer_u16(listed, ATTRIBUTE_PID);
    buffer_u16(listed, 4);
    buffer_u32(listed, pid);
}
