#include "sim/dataplane/flow_cache.h"

#include <stdlib.h>

enum { FEWEST_FLOWS = 8, MOST_FLOWS = 8192, WAYS = 4, WATCHES = 256 };

/* Points at a flow, which may since have become another. */
struct signpost {
    uint16_t tag, flow;
};

/*
 * Flows lie side by side in the order in which they came, and the oldest makes room. Pinholes have
 * no room to point back at them, so an ending is noted for all that share a watch.
 */
struct flow_cache {
    size_t capacity; /* of flows, and of sets of signposts */
    struct signpost (*sets)[WAYS];
    uint64_t clock, emptied;
    uint64_t endings[WATCHES];
    struct cached_flow flows[];
};

static uint32_t arrival_of(enum side side, uint8_t interface, const struct packet *packet)
{
    return packet->flow_label << 9 | (uint32_t)interface << 1 | side;
}

static inline uint64_t digest_of(const struct endpoint *endpoint)
{
    uint64_t halves[2];
    memcpy(&halves[0], endpoint->address.bytes, sizeof(*halves));
    memcpy(&halves[1], endpoint->address.bytes + sizeof(*halves), sizeof(*halves));
    return halves[0] + (halves[1] << 31 | halves[1] >> 33) + ((uint64_t)endpoint->port << 32);
}

/* Each packet waits for this, so it is shorter than hash_mix(). A collision costs only time. */
static inline uint64_t hash_of(const struct packet *packet)
{
    uint64_t hash = digest_of(&packet->source) * UINT64_C(0x9e3779b97f4a7c15) +
                    digest_of(&packet->destination) * UINT64_C(0xbf58476d1ce4e5b9);
    return hash ^ hash >> 37;
}

static uint16_t tag_of(uint64_t hash)
{
    return (uint16_t)(hash >> 48) | 1;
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
    uint64_t hash = hash_of(packet);
    const struct signpost *set = cache->sets[hash & (cache->capacity - 1)];
    for (const struct signpost *post = set; post < set + WAYS; post++) {
        const struct cached_flow *flow = &cache->flows[post->flow];
        if (post->tag == tag_of(hash) && endpoint_equal(&flow->source, &packet->source) &&
            endpoint_equal(&flow->destination, &packet->destination) &&
            flow->arrival == arrival_of(side, interface, packet) && is_valid(cache, flow)) {
            /* Periodic flows keep their order. */
            __builtin_prefetch(flow + 1);
            __builtin_prefetch(&flow[1].new_destination);
            return flow;
        }
    }
    return NULL;
}

static struct flow_cache *cache_new(size_t capacity)
{
    struct flow_cache *cache =
        memory_new(sizeof(*cache) + (capacity + 1) * sizeof(struct cached_flow));
    cache->capacity = capacity;
    cache->sets = memory_new(capacity * sizeof(*cache->sets));
    return cache;
}

/* Rather than lose a valid flow, the cache starts again at twice the size, while it may. */
static struct cached_flow *room_for(struct flow_cache **owner, const struct packet *packet)
{
    struct flow_cache *cache = *owner;
    size_t capacity = cache->capacity;
    if (capacity < MOST_FLOWS && is_valid(cache, &cache->flows[cache->clock & (capacity - 1)])) {
        flow_cache_free(cache);
        cache = *owner = cache_new(capacity *= 2);
    }
    uint64_t hash = hash_of(packet);
    struct signpost *set = cache->sets[hash & (capacity - 1)];
    size_t replaced = 0;
    while (replaced < WAYS - 1 && set[replaced].tag != tag_of(hash))
        replaced++;
    memmove(set + 1, set, replaced * sizeof(*set));
    set[0] = (struct signpost){tag_of(hash), (uint16_t)(cache->clock & (capacity - 1))};
    return &cache->flows[set[0].flow];
}

void flow_cache_add(struct flow_cache **cache, enum side side, uint8_t interface,
                    const struct packet *packet, struct pinhole *pinhole,
                    const struct flow *leaving)
{
    bool outbound = side == SIDE_INSIDE;
    if (packet->protocol != PROTOCOL_UDP)
        return;
    if (!*cache)
        *cache = cache_new(FEWEST_FLOWS);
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
    if (cache)
        free(cache->sets);
    free(cache);
}
