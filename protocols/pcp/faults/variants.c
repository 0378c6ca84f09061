/* Servers and networks that differ from the reference, and break no MUST of RFC 6887. */
#include "protocols/pcp/faults/hooks.h"
#include "sim/midcom/faults/conditions.h"

/* The deviation's `parameters` are the policy. */
static void use_policy(struct fault_layer *layer)
{
    pcp_server_of(layer->server)->policy = *(const struct pcp_policy *)layer->deviation->parameters;
}

#define POLICY(...) .on_start = use_policy, .parameters = (&(const struct pcp_policy){__VA_ARGS__})
#define ALL_OPCODES .announce = true, .peer = true
#define ALL_OPTIONS .third_party = true, .prefer_failure = true, .filters = 8
#define USUAL_TIMES .min_lifetime = 1, .port_hold = 120 * SECOND

static void start_epoch_at(struct fault_layer *layer)
{
    pcp_server_of(layer->server)->started -= layer->deviation->value * SECOND;
}

/* By `value` per cent, which the client's check allows up to one part in 16 (8.5). */
static void skew_epoch(struct transit *transit)
{
    sim_time uptime = pcp_now(server_of(transit)) - server_of(transit)->started;
    store_u32(transit->bytes.data + EPOCH_AT, (uint32_t)(uptime / 100 * transit->value / SECOND));
}

static void add_epoch_of_client(struct transit *transit)
{
    const struct ip_address *client = &transit->connection->relay.source;
    uint32_t offset = 1000U * client->bytes[ip_size(client->version) - 1];
    store_u32(transit->bytes.data + EPOCH_AT, message_of(transit)->epoch + offset);
}

static void limit_lifetime(struct transit *transit)
{
    message_of(transit)->lifetime = MIN_OF(message_of(transit)->lifetime, (uint32_t)transit->value);
}

static void use_fixed_lifetime(struct transit *transit)
{
    message_of(transit)->lifetime = (uint32_t)transit->value;
}

static void use_fixed_lifetime_for_map(struct transit *transit)
{
    if (!pcp_deletes(transit))
        use_fixed_lifetime(transit);
}

static bool takes_hint(const struct transit *transit)
{
    return !pcp_deletes(transit) && !pcp_has_option(transit, PCP_PREFER_FAILURE);
}

static void drop_hint(struct transit *transit)
{
    if (!takes_hint(transit))
        return;
    pcp_free_held_ports(server_of(transit));
    pcp_drop_suggestion(transit);
}

/* An error repeats the request as the client sent it. */
static void restore_error(struct transit *transit)
{
    const struct buffer *request = &transit->connection->request_bytes;
    size_t size = MIN_OF(request->size, transit->bytes.size);
    if (message_of(transit)->result && size > PCP_HEADER_SIZE)
        memcpy(transit->bytes.data + PCP_HEADER_SIZE, request->data + PCP_HEADER_SIZE,
               size - PCP_HEADER_SIZE);
}

static void prefer_internal_port(struct transit *transit)
{
    if (takes_hint(transit) && !message_of(transit)->external.port)
        message_of(transit)->external.port = message_of(transit)->internal_port;
}

static bool is_error_of_no_mapping(const struct transit *transit)
{
    return message_of(transit)->result && message_of(transit)->result != PCP_NOT_AUTHORIZED;
}

static void clear_reserved_bits(struct transit *transit)
{
    memset(transit->bytes.data + RESERVED_BITS_AT, 0, PCP_HEADER_SIZE - RESERVED_BITS_AT);
}

static void add_private_option(struct transit *transit)
{
    if (!message_of(transit)->result && transit->bytes.size + 8 <= PCP_LONGEST_MESSAGE)
        pcp_encode_option(&transit->bytes, (uint8_t)transit->value, span_of_text("abc"));
}

static void note_other_nonce(struct transit *transit, struct pcp_mapping *mapping)
{
    const struct pcp_message *request = request_of(transit);
    if (mapping->key.internal.port == request->internal_port &&
        mapping->key.ip_protocol == request->ip_protocol &&
        memcmp(mapping->nonce, request->nonce, PCP_NONCE_SIZE) != 0)
        transit->value = pcp_mapping_remaining(mapping);
}

static void guard_whole_endpoint(struct transit *transit)
{
    if (transit->decoding != PCP_DECODED || request_of(transit)->options.size ||
        !pcp_creates(transit))
        return;
    pcp_visit_mappings(transit, note_other_nonce);
    transit->dropped = transit->value != 0;
    if (transit->dropped)
        pcp_append_error(&transit->connection->relay.output, server_of(transit),
                         buffer_span(&transit->bytes),
                         (struct pcp_outcome){PCP_NOT_AUTHORIZED, (uint32_t)transit->value}, true);
}

/* A deletion only shortens a mapping to the idle time that is left after its last packet (15). */
static void keep_while_active(struct transit *transit)
{
    struct pcp_mapping *mapping = pcp_requested_mapping(transit);
    sim_time end = 0;
    if (!mapping || !pcp_deletes(transit) || pcp_conflicts(transit))
        return;
    VECTOR_EACH (struct rule *, rule, mapping->rules)
        if (hash_find(&transit->layer->pinholes.counters, (*rule)->pinhole.id))
            end = MAX_OF(end, (*rule)->pinhole.last_used + transit->value * SECOND);
    sim_time left = end - pcp_now(server_of(transit));
    if (left > 0 && !request_of(transit)->options.size)
        message_of(transit)->lifetime = (uint32_t)(left / SECOND + 1);
}

static struct forwarding_verdict note_outbound(struct dataplane *dataplane, struct ingress ingress,
                                               struct buffer *bytes)
{
    struct forwarding_verdict verdict = dataplane_forward(dataplane, ingress, bytes);
    if (verdict.disposition == PACKET_FORWARDED && ingress.side == SIDE_INSIDE)
        pinhole_layer_count_packet(dataplane->forward_context, verdict.rule);
    return verdict;
}

static void answer_nat_pmp(struct transit *transit)
{
    if (transit->decoding != PCP_OTHER_VERSION || request_of(transit)->version != NAT_PMP_VERSION ||
        request_of(transit)->response || request_of(transit)->opcode)
        return;
    /* The response with the external address (RFC 6886 3.2). */
    struct buffer *output = &transit->connection->relay.output;
    transit->dropped = true;
    buffer_u32(output, (uint32_t)PCP_RESPONSE_BIT << 16);
    buffer_u32(output,
               (uint32_t)((pcp_now(server_of(transit)) - server_of(transit)->started) / SECOND));
    buffer_append(output, transit->engine->box->pools.items->first.bytes, ip_size(IP_V4));
}

/* The first copy of every `value`th request is discarded, as by an overloaded server (8.2). */
static void drop_now_and_then(struct transit *transit)
{
    transit->dropped =
        !transit->connection->memory++ && ++transit->layer->memory % (uint64_t)transit->value == 0;
}

static void refuse_now_and_then(struct transit *transit)
{
    if (hook_chance(transit, 0.03))
        pcp_refuse(transit);
}

/* A second response, as of a server that repeats a Mapping Update (14.2). */
static void repeat_later(struct transit *transit)
{
    hook_delay(transit);
    transit->dropped = false;
}

static bool has_zero_field(const struct transit *transit)
{
    const struct pcp_message *request = request_of(transit);
    return !request->ip_protocol || !request->internal_port || !request->remote.port;
}

static bool is_peer_with_zero(const struct transit *transit)
{
    const struct pcp_message *request = request_of(transit);
    bool is_otherwise_valid = request->remote.address.version && !request->options.size;
    return is_otherwise_valid && has_zero_field(transit);
}

static void turn_into_success(struct transit *transit)
{
    message_of(transit)->result = PCP_SUCCESS;
    message_of(transit)->lifetime = request_of(transit)->lifetime;
}

/* The MAP gets a port of its own, as on a NAT with endpoint-dependent mappings (16.1). */
static void move_away_from_peer(struct transit *transit)
{
    if (transit->decoding != PCP_DECODED)
        return;
    struct pcp_key key = pcp_requested_key(transit);
    struct pcp_translation *shared = pcp_translation_find(server_of(transit), &key);
    if (!shared || !pcp_creates(transit) || !takes_hint(transit))
        return;
    /* Under this key no request finds it, and its mappings can still release it. */
    hash_remove(&server_of(transit)->translations, &shared->node);
    hash_insert(&server_of(transit)->translations, &shared->node, ~shared->node.key);
}

static void take_any_source(struct pinhole *pinhole, int64_t value)
{
    (void)value;
    if (pinhole->direction == DIRECTION_BOTH)
        pinhole->at[A1_INSIDE] = pinhole->at[A3_EXTERNAL] = tuple_any(
            pinhole->at[A0_INTERNAL].address.version, pinhole->at[A0_INTERNAL].ip_protocol);
}

static void hold_mappings(struct transit *transit)
{
    if (transit->decoding != PCP_DECODED || !pcp_creates(transit) ||
        server_of(transit)->mappings.count < (size_t)transit->value)
        return;
    transit->value = PCP_NO_RESOURCES;
    pcp_refuse(transit);
}

/* Most do not depend on the kind of box, so the matrix uses one. */
const struct deviation pcp_variants[] = {
    VARIANT("lossy", "A fifth of all datagrams is lost", .box = NAT44,
            CONDITIONS(.impairment.loss = 0.2)),
    VARIANT("duplicating", "Half of all datagrams come twice", .box = NAT44,
            CONDITIONS(.impairment.duplication = 0.5)),
    VARIANT("reordering", "Half of all datagrams are held back", .box = NAT44,
            CONDITIONS(.impairment.reordering = 0.5)),
    VARIANT("bad-network", "Datagrams are lost, duplicated and reordered",
            CONDITIONS(.impairment = {.loss = 0.15, .duplication = 0.3, .reordering = 0.3})),
    VARIANT("queue-100-ms", "All requests share one queue, at 100 ms each", .box = NAT44,
            CONDITIONS(.service_time = 100 * MILLISECOND)),
    VARIANT("round-trip-600-ms", "A round trip takes 600 ms", .box = NAT44,
            CONDITIONS(.round_trip = 600 * MILLISECOND)),
    VARIANT("round-trip-6-s", "A round trip takes 6 s", .box = NAT44,
            CONDITIONS(.round_trip = 6 * SECOND)),
    VARIANT("stands-still-once", "After 3 responses, the server stands still for 8 s", .box = NAT44,
            CONDITIONS(.pause_after = 3, .pause = 8 * SECOND)),
    VARIANT("overload-drops", "Every third request is served only when it is repeated",
            .box = NAT44, ON_REQUEST(ANY_TYPE, drop_now_and_then), .value = 3),
    VARIANT("overload-refuses", "Now and then a request gets NO_RESOURCES", .box = NAT44,
            ON_REQUEST(ANY_TYPE, refuse_now_and_then), .value = PCP_NO_RESOURCES),
    VARIANT("network-failures", "Now and then a MAP gets NETWORK_FAILURE", .box = NAT44,
            ON_REQUEST(MAP_REQUEST, refuse_now_and_then), .value = PCP_NETWORK_FAILURE),
    VARIANT("responds-twice", "The success of a MAP is sent again after 0.3 s", .box = NAT44,
            ON_MESSAGE(MAP_SUCCESS, repeat_later)),
    VARIANT("map-only", "There is no ANNOUNCE, no PEER and no option", POLICY(USUAL_TIMES)),
    VARIANT("one-filter", "A mapping can have one filter", .box = NAT44,
            POLICY(ALL_OPCODES, USUAL_TIMES, .filters = 1)),
    VARIANT("quota", "A host can have three mappings", .box = NAT44,
            POLICY(ALL_OPCODES, ALL_OPTIONS, USUAL_TIMES, .quota = 3)),
    VARIANT("three-mappings", "There is room for three mappings of all hosts", .box = NAT44,
            ON_REQUEST(ANY_TYPE, hold_mappings), .value = 3),
    VARIANT("minimum-120-s", "No lifetime is under 120 s", .box = NAT44,
            POLICY(ALL_OPCODES, ALL_OPTIONS, .min_lifetime = 120, .port_hold = 120 * SECOND)),
    VARIANT("minimum-1-hour", "No lifetime is under an hour", .box = FIREWALL6,
            POLICY(ALL_OPCODES, ALL_OPTIONS, .min_lifetime = 3600)),
    VARIANT("maximum-30-s", "No MAP gets over 30 s", .box = NAT44,
            ON_REQUEST(MAP_REQUEST, limit_lifetime), .value = 30),
    VARIANT("map-fixed-lifetime", "Each MAP gets 120 s", .box = NAT44,
            ON_REQUEST(MAP_REQUEST, use_fixed_lifetime_for_map), .value = 120),
    VARIANT("peer-fixed-lifetime", "Each PEER gets the 5 minutes of an implicit mapping",
            .box = NAT44, ON_REQUEST(PEER_REQUEST, use_fixed_lifetime), .on_message = restore_error,
            .value = 300),
    VARIANT("port-reused-at-once", "The port of an ended mapping is free at once", .box = NAT44,
            POLICY(ALL_OPCODES, ALL_OPTIONS, .min_lifetime = 1)),
    VARIANT("suggestion-ignored", "Without PREFER_FAILURE, a MAP never gets what it suggests",
            .box = NAT44, ON_REQUEST(MAP_REQUEST, drop_hint), .on_message = restore_error),
    VARIANT("preserves-ports", "The external port is the internal one where possible", .box = NAT44,
            ON_REQUEST(MAP_REQUEST, prefer_internal_port), .on_message = restore_error),
    VARIANT("map-apart-from-peer", "A MAP does not share the port of an outbound mapping",
            .box = NAT44, ON_REQUEST(MAP_REQUEST, move_away_from_peer)),
    VARIANT("peer-takes-any-source", "An outbound mapping has endpoint-independent filtering",
            .box = NAT44, .on_pinhole = take_any_source),
    VARIANT("peer-zero-accepted", "A PEER with a protocol or port of 0 succeeds", .box = NAT44,
            ON_MESSAGE_IF(REFUSAL(MALFORMED_REQUEST), is_peer_with_zero, turn_into_success)),
    VARIANT("nonce-for-endpoint", "One nonce guards all mappings of an internal endpoint",
            .box = NAT44, ON_REQUEST(ANY_TYPE, guard_whole_endpoint)),
    VARIANT("traffic-delays-deletion", "A mapping stays for 2 minutes after outbound traffic",
            .box = NAT44, ON_REQUEST(MAP_REQUEST, keep_while_active), .on_packet = note_outbound,
            .value = 120),
    VARIANT("error-lifetime-10-s", "Errors have a lifetime of 10 s", .box = NAT44,
            ON_MESSAGE_IF(ANY_TYPE, is_error_of_no_mapping, pcp_set_lifetime), .value = 10),
    VARIANT("reserved-always-zero", "No error copies the client's address", .box = FIREWALL6,
            ON_MESSAGE(ANY_TYPE, clear_reserved_bits)),
    VARIANT("private-option", "A success has an option for private use", .box = NAT44,
            ON_MESSAGE(ANY_TYPE, add_private_option), .value = 101),
    VARIANT("also-nat-pmp", "The server also tells its address in NAT-PMP", .box = NAT44,
            ON_REQUEST(ANY_TYPE, answer_nat_pmp), .flags = PCP_SEES_DROPPED),
    VARIANT("epoch-from-one-day", "The epoch starts at 86,400", .box = NAT44,
            .on_start = start_epoch_at, .value = 86400),
    VARIANT("epoch-slow", "The server's clock is 6% slow", .box = NAT44,
            ON_MESSAGE(ANY_TYPE, skew_epoch), .value = 94),
    VARIANT("epoch-per-client", "Each client has an epoch of its own", .box = NAT44,
            ON_MESSAGE(ANY_TYPE, add_epoch_of_client)),
    {0},
};
