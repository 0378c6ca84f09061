/* Faults that show only after earlier requests, or beside other mappings. */
#include "protocols/pcp/faults/hooks.h"

static uint64_t requested_hash(const struct transit *transit)
{
    struct pcp_key key = pcp_requested_key(transit);
    return pcp_key_hash(&key);
}

/* The layer remembers one mapping. */
static void remember(struct transit *transit)
{
    transit->layer->memory = requested_hash(transit);
}

static bool is_remembered(const struct transit *transit)
{
    return transit->layer->memory == requested_hash(transit);
}

static bool deletes_own(const struct transit *transit)
{
    return pcp_deletes(transit) && pcp_requested_mapping(transit) && !pcp_conflicts(transit);
}

static void lose_nonce_at_renewal(struct transit *transit)
{
    if (is_remembered(transit))
        pcp_take_over(transit);
    else if (pcp_renews(transit))
        remember(transit);
}

static void accept_former_nonce(struct transit *transit)
{
    struct pcp_message *former = transit->layer->saved_message;
    if (is_remembered(transit) &&
        memcmp(former->nonce, request_of(transit)->nonce, PCP_NONCE_SIZE) == 0) {
        pcp_take_over(transit);
    } else if (deletes_own(transit)) {
        remember(transit);
        memcpy(former->nonce, request_of(transit)->nonce, PCP_NONCE_SIZE);
    }
}

static bool prefers_failure(const struct transit *transit)
{
    return pcp_has_option(transit, PCP_PREFER_FAILURE);
}

static void remember_timer(struct transit *transit)
{
    remember(transit);
    transit->layer->saved_time = timer_due(&pcp_requested_mapping(transit)->expiry);
}

/* The refusal of a nonce does not give it away: it has the lifetime that the success had. */
static void keep_old_timer(struct transit *transit)
{
    struct pcp_mapping *mapping = pcp_requested_mapping(transit);
    struct pcp_message *success = transit->layer->saved_message;
    sim_time end = transit->layer->saved_time;
    if (!mapping || !is_remembered(transit))
        return;
    if (pcp_conflicts(transit)) {
        message_of(transit)->lifetime = success->lifetime;
    } else if (!message_of(transit)->result) {
        success->lifetime = message_of(transit)->lifetime;
        if (end > pcp_now(server_of(transit)) && end < timer_due(&mapping->expiry))
            pcp_mapping_set_end(mapping, end);
    }
}

static void make_any_mapping(struct transit *transit)
{
    struct pcp_message message = *request_of(transit);
    message.options.size = 0;
    pcp_carry_out(transit, &message);
}

static void end_if_other_opcode(struct transit *transit, struct pcp_mapping *mapping)
{
    bool is_peer = mapping->key.remote.port;
    if (mapping->key.internal.port == request_of(transit)->internal_port &&
        is_peer != (request_of(transit)->opcode == PCP_PEER))
        pcp_mapping_free(mapping);
}

static void end_other_opcode(struct transit *transit)
{
    if (!request_of(transit)->lifetime)
        pcp_visit_mappings(transit, end_if_other_opcode);
}

static void delete_by_nonce(struct transit *transit)
{
    const struct pcp_message *request = request_of(transit);
    const struct hash_table *mappings = &server_of(transit)->mappings;
    for (struct hash_node *node = NULL; (node = hash_walk(mappings, node));) {
        struct pcp_mapping *mapping = CONTAINER_OF(node, struct pcp_mapping, node);
        if (mapping->key.internal.port == request->internal_port &&
            mapping->key.ip_protocol == request->ip_protocol &&
            memcmp(mapping->nonce, request->nonce, PCP_NONCE_SIZE) == 0) {
            pcp_mapping_free(mapping);
            return;
        }
    }
}

static void remember_freed_port(struct transit *transit)
{
    if (deletes_own(transit))
        transit->layer->memory = pcp_requested_mapping(transit)->translation->external.port;
}

static void grant_freed_port(struct transit *transit)
{
    uint16_t suggested = request_of(transit)->external.port;
    if (suggested && suggested == transit->layer->memory)
        message_of(transit)->external.port = suggested;
}

static void use_up_filter(struct transit *transit)
{
    if (pcp_creates(transit) && pcp_has_option(transit, PCP_FILTER) && transit->layer->memory++)
        pcp_refuse(transit);
}

static void remember_filter(struct transit *transit)
{
    if (pcp_requested_mapping(transit)->filters.count)
        remember(transit);
}

static void restore_filter(struct transit *transit)
{
    struct pcp_mapping *mapping = pcp_requested_mapping(transit);
    struct pcp_filter filter = {.remote = {.address = request_of(transit)->client, .port = 6000},
                                .prefix_length = 128};
    if (mapping && is_remembered(transit))
        pcp_mapping_set_filters(mapping, &filter, 1);
}

static void keep_16_bits(struct transit *transit)
{
    message_of(transit)->lifetime &= UINT16_MAX;
}

const struct deviation pcp_history_faults[] = {
    FAULT("renewal-loses-nonce", "map-nonce", "Any nonce is accepted after a renewal",
          ON_REQUEST(MAP_REQUEST, lose_nonce_at_renewal)),
    FAULT("peer-renewal-loses-nonce", "peer-nonce", "Any nonce is accepted after a repeated PEER",
          ON_REQUEST(PEER_REQUEST, lose_nonce_at_renewal)),
    FAULT("former-nonce-valid", "map-nonce", "A deleted mapping's nonce is valid for the next one",
          ON_REQUEST(MAP_REQUEST, accept_former_nonce)),
    FAULT("prefer-failure-any-nonce", "map-nonce", "With PREFER_FAILURE, any nonce is accepted",
          ON_REQUEST_IF(MAP_REQUEST, prefers_failure, pcp_take_over)),
    FAULT("old-timer", "lifetime-held", "The timer of a deleted mapping ends the next one",
          ON_REQUEST_IF(MAP_REQUEST, deletes_own, remember_timer),
          ON_MESSAGE(ANY_TYPE, keep_old_timer)),
    FAULT("cannot-provide-maps", "error-no-effect", "CANNOT_PROVIDE_EXTERNAL leaves a mapping",
          ON_MESSAGE_IF(REFUSAL(CANNOT_PROVIDE_EXTERNAL), pcp_creates, make_any_mapping),
          .request = MAP_REQUEST),
    FAULT("deletion-ends-peer", "peer-nonce", "The deletion of a MAP ends its port's PEER mappings",
          ON_MESSAGE(MAP_SUCCESS, end_other_opcode)),
    FAULT("peer-deletes-map", "lifetime-held", "A PEER for no time deletes the MAP of its port",
          ON_MESSAGE(PEER_SUCCESS, end_other_opcode)),
    FAULT("deletion-of-any-host", "lifetime-held", "A deletion does not compare the host",
          ON_MESSAGE_IF(MAP_SUCCESS, pcp_deletes, delete_by_nonce)),
    FAULT("port-freed-for-both-protocols", "external-unique",
          "A deletion frees its external port for the other protocol too",
          ON_REQUEST(MAP_REQUEST, remember_freed_port), ON_MESSAGE(MAP_SUCCESS, grant_freed_port),
          .box = NAT44),
    FAULT("one-filter-in-all", "filter-one", "Only the first new mapping can have a filter",
          ON_REQUEST(MAP_REQUEST, use_up_filter), .value = PCP_EXCESSIVE_REMOTE_PEERS),
    FAULT("filter-outlives-mapping", "map-forwards",
          "A mapping is filtered if the deleted one before it was",
          ON_REQUEST_IF(MAP_REQUEST, deletes_own, remember_filter),
          ON_MESSAGE(MAP_SUCCESS, restore_filter)),
    FAULT("lifetime-16-bits", "map-grant", "Only the low 16 bits of a lifetime are read",
          ON_REQUEST(MAP_REQUEST, keep_16_bits)),
    {0},
};
