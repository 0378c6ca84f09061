#include "sim/dataplane/flow_cache.h"

#include <stdlib.h>

enum { FEWEST_SLOTS = 16, MOST_SLOTS = 16384, WINDOW = 4 /* slots in which a flow may lie */ };
enum { WATCHES = 256 };

/* Pinholes have no room to point back. An ending is noted for all that share a watch instead. */
struct flow_cache {
    size_t slot_count;
    uint64_t clock, emptied;
    uint64_t endings[WATCHES];
    struct cached_flow slots[]; /* and a window's more, so that none wraps round */
};

static uint32_t arrival_of(enum side side, uint8_t interface, const struct packet *packet)
{
    return packet->flow_label << 9 | (uint32_t)interface << 1 | side;
}

static inline uint64_t digest_of(const struct endpoint *endpoint)
{
    return load_u64(endpoint->address.bytes) + endpoint->port +
           load_u64(endpoint->address.bytes + 8) * UINT64_C(0x9e3779b97f4a7c15);
}

static inline size_t home_of(const struct flow_cache *cache, const struct packet *packet)
{
    return (size_t)hash_mix(digest_of(&packet->source) * 0x10001 +
                            digest_of(&packet->destination)) &
           (cache->slot_count - 1);
}

static bool is_valid(const struct flow_cache *cache, const struct cached_flow *flow)
{
    return flow->made > cache->emptied && flow->made > cache->endings[flow->watch];
}

const struct cached_flow *flow_cache_find(const struct flow_cache *cache, enum side side,
                                          uint8_t interface, const struct packet *packet)
{
    if (!cache || packet->protocol != PROTOCOL_UDP)
        return NULL;
    const struct cached_flow *home = &cache->slots[home_of(cache, packet)];
    for (const struct cached_flow *flow = home; flow < home + WINDOW; flow++)
        if (endpoint_equal(&flow->source, &packet->source) &&
            endpoint_equal(&flow->destination, &packet->destination) &&
            flow->arrival == arrival_of(side, interface, packet) && is_valid(cache, flow))
            return flow;
    return NULL;
}

static struct flow_cache *cache_new(size_t slot_count)
{
    struct flow_cache *cache =
        memory_new(sizeof(*cache) + (slot_count + WINDOW) * sizeof(struct cached_flow));
    cache->slot_count = slot_count;
    return cache;
}

/* A full window makes the cache start again at twice the size, or at last lose a flow. */
static struct cached_flow *room_for(struct flow_cache **cache, const struct packet *packet)
{
    struct cached_flow *home = &(*cache)->slots[home_of(*cache, packet)];
    size_t slot_count = (*cache)->slot_count;
    for (struct cached_flow *flow = home; flow < home + WINDOW; flow++)
        if (!is_valid(*cache, flow))
            return flow;
    if (slot_count == MOST_SLOTS)
        return home + (*cache)->clock % WINDOW;
    free(*cache);
    *cache = cache_new(2 * slot_count);
    return &(*cache)->slots[home_of(*cache, packet)];
}

void flow_cache_add(struct flow_cache **cache, enum side side, uint8_t interface,
                    const struct packet *packet, struct pinhole *pinhole,
                    const struct flow *leaving)
{
    bool outbound = side == SIDE_INSIDE;
    if (packet->protocol != PROTOCOL_UDP)
        return;
    if (!*cache)
        *cache = cache_new(FEWEST_SLOTS);
    struct cached_flow *flow = room_for(cache, packet);
    *flow =
        (struct cached_flow){.made = ++(*cache)->clock,
                             .arrival = arrival_of(side, interface, packet),
                             .watch = (uint16_t)(pinhole->age % WATCHES),
                             .interface = pinhole->interfaces[side_opposite(side)],
                             .source = packet->source,
                             .destination = packet->destination,
                             .new_source = outbound ? leaving->internal : leaving->external,
                             .new_destination = outbound ? leaving->external : leaving->internal,
                             .pinhole = pinhole,
                             .rule = pinhole->id};
}

void flow_cache_forget(struct flow_cache *cache, const struct pinhole *pinhole)
{
    if (cache)
        cache->endings[pinhole->age % WATCHES] = cache->clock;
}

void flow_cache_forget_all(struct flow_cache *cache)
{
    if (cache)
        cache->emptied = cache->clock;
}

void flow_cache_free(struct flow_cache *cache)
{
    free(cache);
}
