#include "sim/sip/placement.h"

#include <stdlib.h>

const struct keyword behind_names[] = {
    {"caller", BEHIND_CALLER},
    {"callee", BEHIND_CALLEE},
    {"both", BEHIND_BOTH},
    {NULL, 0},
};

struct tenant {
    struct hash_node node;
    enum party party;
    struct ip_address original, address;
};

static bool lies_in(const prefix_list *prefixes, const struct ip_address *address)
{
    for (size_t i = 0; prefixes && i < prefixes->count; i++)
        if (ip_prefix_contains(&prefixes->items[i], address))
            return true;
    return false;
}

/* RFC 1918, RFC 6598, RFC 3927, RFC 4193 and RFC 4291. */
static bool is_private(const struct ip_address *address)
{
    static const struct ip_prefix ranges[] = {{{IP_V4, {10}}, 8},         {{IP_V4, {172, 16}}, 12},
                                              {{IP_V4, {192, 168}}, 16},  {{IP_V4, {100, 64}}, 10},
                                              {{IP_V4, {169, 254}}, 16},  {{IP_V6, {0xfc}}, 7},
                                              {{IP_V6, {0xfe, 0x80}}, 10}};
    for (size_t i = 0; i < COUNT_OF(ranges); i++)
        if (ip_prefix_contains(&ranges[i], address))
            return true;
    return false;
}

static struct ip_prefix subnet_of(const struct ip_address *address)
{
    uint8_t length = address->version == IP_V6 ? 64 : 24;
    return (struct ip_prefix){ip_mask(*address, length), length};
}

/* Kept, so that it is read only once. */
struct first_sdp {
    const struct signal *signal; /* or NULL */
    struct description description;
};

/* Where the party first wants media, or else where it signals from. */
static struct ip_address home_of(const struct script *script, enum party party,
                                 struct first_sdp *first)
{
    const struct description *sdp = &first->description;
    VECTOR_EACH (const struct signal, signal, script->signals) {
        if (signal->from == party && signal->sdp.size &&
            sdp_parse(buffer_span(&signal->sdp), &first->description) && sdp->count &&
            !ip_is_unspecified(&sdp->lines[0].rtp.address)) {
            first->signal = signal;
            return sdp->lines[0].rtp.address;
        }
    }
    first->signal = NULL;
    return script->hosts[party];
}

static void remember_inside(struct placement *placement, const struct ip_address *home)
{
    if (!placement->first_inside.version)
        placement->first_inside = *home;
    for (size_t i = 0; i < placement->inferred_count; i++)
        if (ip_prefix_contains(&placement->inferred[i], home))
            return;
    if (home->version && placement->inferred_count < MOST_INSIDES)
        placement->inferred[placement->inferred_count++] = subnet_of(home);
}

/* A private address weighs most, then nearness to the first inside party. A tie is the caller's. */
static enum party infer_inside(struct placement *placement, const struct ip_address homes[2])
{
    unsigned weights[2] = {0};
    for (size_t party = 0; party < 2; party++)
        weights[party] =
            4U * is_private(&homes[party]) +
            2U * ip_prefix_contains(&placement->inferred[0], &homes[party]) +
            (homes[party].version && ip_equal(&placement->first_inside, &homes[party]));
    enum party inside = weights[CALLEE] > weights[CALLER] ? CALLEE : CALLER;
    remember_inside(placement, &homes[inside]);
    return inside;
}

static void choose_sites(struct placement *placement, const struct ip_address homes[2],
                         struct call_place *place)
{
    bool behind[2] = {placement->behind != BEHIND_CALLEE, placement->behind != BEHIND_CALLER};
    if (placement->inside && placement->inside->count) {
        behind[CALLER] = lies_in(placement->inside, &homes[CALLER]);
        behind[CALLEE] = lies_in(placement->inside, &homes[CALLEE]);
    } else if (placement->behind == BEHIND_INFERRED) {
        behind[party_other(infer_inside(placement, homes))] = false;
    }
    place->sites[CALLER] = behind[CALLER] ? placement->sites[0] : NULL;
    place->sites[CALLEE] = behind[CALLEE] ? placement->sites[behind[CALLER]] : NULL;
}

static enum ip_version version_on(const struct placement *placement, enum side side,
                                  enum ip_version native)
{
    const struct capabilities *can = &placement->sites[0]->capabilities;
    unsigned common = can->internal_versions & can->external_versions;
    unsigned own = side == SIDE_INSIDE ? can->internal_versions : can->external_versions;
    unsigned choice = common ? common : own;
    enum ip_version preferred = placement->version ? placement->version : native;
    if (choice & preferred)
        return preferred;
    return choice == IP_V6 ? IP_V6 : IP_V4;
}

static uint64_t key_of(const struct ip_address *address)
{
    return hash_bytes(0, address, sizeof(*address));
}

static bool is_free(const struct placement *placement, const struct ip_address *address)
{
    HASH_EACH_MATCH (node, &placement->in_use, key_of(address))
        if (ip_equal(&CONTAINER_OF(node, struct tenant, node)->address, address))
            return false;
    return !lies_in(placement->taken, address);
}

static bool may_stay(const struct placement *placement, const struct ip_address *address,
                     const struct ip_prefix *network)
{
    bool unicast = address->bytes[0] < (address->version == IP_V4 ? 224 : 255) &&
                   !ip_is_loopback(address) && !ip_is_unspecified(address);
    return address->version == network->address.version && unicast && is_free(placement, address) &&
           (placement->keeps_foreign || ip_prefix_contains(network, address));
}

struct ip_prefix placement_half(const struct ip_prefix *network, bool upper)
{
    struct ip_prefix half = {ip_mask(network->address, network->length),
                             (uint8_t)(network->length + 1)};
    half.address.bytes[network->length / 8] |= upper ? (uint8_t)(0x80 >> network->length % 8) : 0;
    return half;
}

/* Goes round the network, so that an address rests before it is used again. */
static bool find_address(struct placement *placement, enum side side, enum party party,
                         enum ip_version version, struct ip_address *address)
{
    const struct ip_prefix *network = &placement->networks[side][version == IP_V6];
    struct ip_prefix half = placement_half(network, party == CALLEE);
    if (placement->halves_inside && side == SIDE_INSIDE)
        network = &half;
    uint32_t *cursor = &placement->cursors[side][version == IP_V6];
    uint32_t usable = (UINT32_C(1) << MIN_OF(ip_bits(version) - network->length, 24)) - 2;
    if (may_stay(placement, address, network))
        return true;
    for (uint32_t tries = 0; tries < usable; tries++) {
        *cursor = *cursor % usable + 1;
        *address = ip_add(ip_mask(network->address, network->length), *cursor);
        if (is_free(placement, address))
            return true;
    }
    return false;
}

struct move {
    struct placement *placement;
    struct tenancy *tenancy;
    enum side sides[2];
    enum ip_version versions[2];
    bool failed;
};

/* Returns whether the address changed. */
static bool settle(struct move *move, enum party party, struct ip_address *address)
{
    struct tenant *found = NULL;
    VECTOR_EACH (struct tenant *, tenant, move->tenancy->tenants)
        if ((*tenant)->party == party && ip_equal(&(*tenant)->original, address))
            found = *tenant;
    if (!found) {
        found = *VECTOR_PUSH(move->tenancy->tenants) = memory_new(sizeof(*found));
        *found = (struct tenant){.party = party, .original = *address, .address = *address};
        move->failed |= !find_address(move->placement, move->sides[party], party,
                                      move->versions[party], &found->address);
        hash_insert(&move->placement->in_use, &found->node, key_of(&found->address));
    }
    *address = found->address;
    return !ip_equal(&found->original, address);
}

static void move_description(struct move *move, struct signal *signal,
                             const struct first_sdp *first)
{
    struct description sdp;
    struct buffer moved = {0};
    bool changed = false;
    if (signal == first->signal)
        description_copy(&sdp, &first->description);
    else if (!signal->sdp.size || !sdp_parse(buffer_span(&signal->sdp), &sdp))
        return;
    for (struct media_line *line = sdp.lines; line < sdp.lines + sdp.count; line++) {
        if (!ip_is_unspecified(&line->rtp.address))
            changed |= settle(move, signal->from, &line->rtp.address);
        if (line->rtcp.port && !ip_is_unspecified(&line->rtcp.address))
            changed |= settle(move, signal->from, &line->rtcp.address);
    }
    if (!changed)
        return;
    sdp_rewrite(buffer_span(&signal->sdp), &sdp, &moved);
    buffer_free(&signal->sdp);
    signal->sdp = moved;
    move->tenancy->moved = true;
}

bool placement_place(struct placement *placement, struct script *script, struct call_place *place,
                     struct tenancy *tenancy)
{
    struct move move = {placement, tenancy};
    struct first_sdp firsts[2];
    *place = (struct call_place){.hosts = {home_of(script, CALLER, &firsts[CALLER]),
                                           home_of(script, CALLEE, &firsts[CALLEE])}};
    *tenancy = (struct tenancy){0};
    enum ip_version native = place->hosts[CALLER].version;
    choose_sites(placement, place->hosts, place);
    place->outside_version = version_on(placement, SIDE_OUTSIDE, native);
    for (enum party party = CALLER; party <= CALLEE; party++) {
        move.sides[party] = place->sites[party] ? SIDE_INSIDE : SIDE_OUTSIDE;
        move.versions[party] = version_on(placement, move.sides[party], native);
        settle(&move, party, &place->hosts[party]);
    }
    VECTOR_EACH (struct signal, signal, script->signals)
        move_description(&move, signal, &firsts[signal->from]);
    return !move.failed;
}

void placement_release(struct placement *placement, struct tenancy *tenancy)
{
    VECTOR_EACH (struct tenant *, tenant, tenancy->tenants) {
        hash_remove(&placement->in_use, &(*tenant)->node);
        free(*tenant);
    }
    free(tenancy->tenants.items);
    *tenancy = (struct tenancy){0};
}

void placement_free(struct placement *placement)
{
    hash_clear(&placement->in_use, NULL);
}
