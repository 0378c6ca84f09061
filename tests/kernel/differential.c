#include "tests/kernel/differential.h"

#include <stdio.h>
#include <string.h>

#include "conformance/files/box_file.h"
#include "sim/host/nftables.h"
#include "sim/middlebox/middlebox.h"
#include "tests/kernel/wire.h"

/* Few hosts and ports, so that rules overlap and later ones meet the flows of earlier ones. */
enum { CHANGES = 500, FLOWS_PER_CHANGE = 12, PACKETS_PER_FLOW = 6, REMEMBERED = 48, PORTS = 6 };

enum { FLAGS_FROM_END = 15 }; /* of a TCP packet from wire_build() */

struct trial {
    struct middlebox middlebox;
    struct engine_session session;
    struct random random;
    struct nftables_library *library;
    unsigned invalid, segments;      /* what conntrack refuses; forwarded TCP after the SYN */
    struct pinhole made[REMEMBERED]; /* the latest rules, of which some have ended */
    size_t made_count;
    unsigned fates[FATE_BAD_CHECKSUM + 1];
};

static unsigned below(struct trial *trial, size_t bound)
{
    return (unsigned)random_below(&trial->random, bound);
}

static struct endpoint any_endpoint(struct trial *trial, enum side side, uint8_t version)
{
    static const char *const networks[2][2] = {{"10.0.0.2", "fd00:1::2"},
                                               {"198.51.100.2", "2001:db8:3::2"}};
    struct endpoint endpoint = {
        .port = (uint16_t)((side == SIDE_INSIDE ? 5000 : 6000) + below(trial, PORTS))};
    ip_parse(networks[side][version == IP_V6], &endpoint.address);
    endpoint.address = ip_add(endpoint.address, below(trial, 3));
    return endpoint;
}

static struct tuple any_tuple(struct trial *trial, enum side side, uint8_t version,
                              uint8_t protocol, uint16_t range)
{
    struct endpoint endpoint = any_endpoint(trial, side, version);
    struct tuple tuple = tuple_of_endpoint(&endpoint, protocol);
    tuple.range = range;
    tuple.protocol_only = !below(trial, 16);
    if (!below(trial, 6))
        tuple.port = 0;
    if (!below(trial, 6))
        tuple.prefix_length = (uint8_t)(tuple.prefix_length - 1 - below(trial, 9));
    return tuple;
}

static uint8_t any_protocol(struct trial *trial)
{
    static const uint8_t protocols[] = {PROTOCOL_TCP, PROTOCOL_TCP,  PROTOCOL_TCP, PROTOCOL_UDP,
                                        PROTOCOL_UDP, PROTOCOL_ICMP, PROTOCOL_ANY};
    return protocols[below(trial, COUNT_OF(protocols))];
}

static struct rule_request any_request(struct trial *trial)
{
    static const uint16_t ranges[] = {1, 1, 1, 2, 2, 3, 7, 40};
    uint8_t version = trial->middlebox.box->capabilities.nat || below(trial, 2) ? IP_V4 : IP_V6;
    uint8_t protocol = any_protocol(trial);
    uint16_t range = ranges[below(trial, COUNT_OF(ranges))];
    struct rule_request request = {
        .reserve = {NAT_MODE_TRADITIONAL, PARITY_ANY, version, version, protocol, range},
        .enable = {PARITY_ANY, (uint8_t)(DIRECTION_IN + below(trial, 3))},
        .lifetime = 3600};
    request.internal = any_tuple(trial, SIDE_INSIDE, version, protocol, range);
    request.external = any_tuple(trial, SIDE_OUTSIDE, version, protocol, range);
    return request;
}

static const struct pinhole *any_made(struct trial *trial)
{
    return &trial->made[below(trial, MIN_OF(trial->made_count, REMEMBERED))];
}

static void set_lifetime(struct trial *trial, uint32_t pid, uint32_t lifetime)
{
    engine_change_lifetime(&trial->session, pid, &lifetime);
}

static void remember(struct trial *trial, const struct rule *rule)
{
    struct pinhole *slot = &trial->made[trial->made_count++ % REMEMBERED];
    set_lifetime(trial, slot->id, 0);
    *slot = rule->pinhole;
}

static void change_rules(struct trial *trial)
{
    struct rule_request request = any_request(trial);
    struct rule *rule = NULL;
    unsigned choice = below(trial, 20);
    const struct pinhole *earlier = any_made(trial);
    if (choice < 4) {
        set_lifetime(trial, earlier->id, choice ? 0 : 1800);
        return;
    }
    if (choice < 9 && earlier->action == RULE_ENABLE) { /* a twin or a successor */
        request.internal = earlier->at[A0_INTERNAL];
        request.external = earlier->at[A3_EXTERNAL];
        if (below(trial, 2))
            set_lifetime(trial, earlier->id, 0);
    } else if (choice < 13 && engine_reserve(&trial->session, &request, &rule) == MIDCOM_OK) {
        request.names_reservation = true;
        request.pid = rule->pinhole.id;
    }
    if (choice == 19)
        engine_disable(&trial->session, &request, &rule);
    else if (choice != 12)
        engine_enable(&trial->session, &request, &rule);
    if (rule)
        remember(trial, rule);
}

static void aim(struct trial *trial, struct endpoint *endpoint, const struct tuple *tuple,
                unsigned offset)
{
    if (tuple_has_one_address(tuple) && below(trial, 16))
        endpoint->address = tuple->address;
    if (tuple_names_ports(tuple))
        endpoint->port = (uint16_t)(tuple->port + (below(trial, 8) ? offset : below(trial, 3)));
}

/* A flow in or near a rule, as it appears on each side. */
static void choose_flow(struct trial *trial, struct flow flows[2])
{
    const struct pinhole *near = any_made(trial);
    const struct tuple *outside =
        &near->at[near->action == RULE_DISABLE ? A0_INTERNAL : A2_OUTSIDE];
    uint8_t version = outside->address.version == IP_V6 ? IP_V6 : IP_V4;
    unsigned offset = below(trial, 2) ? 0 : below(trial, outside->range + 1U);
    struct flow flow = {.protocol = outside->protocol};
    flow.internal = any_endpoint(trial, SIDE_INSIDE, version);
    flow.external = any_endpoint(trial, SIDE_OUTSIDE, version);
    while (!flow.protocol || !below(trial, 10))
        flow.protocol = any_protocol(trial);
    aim(trial, &flow.internal, &near->at[A0_INTERNAL], offset);
    aim(trial, &flow.external, &near->at[A3_EXTERNAL], offset);
    flows[SIDE_INSIDE] = flows[SIDE_OUTSIDE] = flow;
    if (trial->middlebox.box->capabilities.nat && below(trial, 10)) /* or else straight at A0 */
        aim(trial, &flows[SIDE_OUTSIDE].internal, outside, offset);
}

static void build_packet(struct trial *trial, enum side side, const struct flow *flow,
                         struct buffer *bytes)
{
    static const uint8_t flags[] = {TCP_SYN,
                                    TCP_SYN,
                                    TCP_SYN | TCP_ACK,
                                    TCP_ACK,
                                    TCP_ACK,
                                    TCP_ACK,
                                    TCP_PSH | TCP_ACK,
                                    TCP_FIN | TCP_ACK,
                                    TCP_FIN | TCP_ACK,
                                    TCP_FIN,
                                    TCP_RST,
                                    TCP_SYN | TCP_FIN,
                                    0};
    struct packet packet = {side == SIDE_INSIDE ? flow->internal : flow->external,
                            side == SIDE_INSIDE ? flow->external : flow->internal, flow->protocol};
    packet.hop_limit = below(trial, 50) ? 64 : 1;
    packet.tcp_flags = flags[below(trial, COUNT_OF(flags))];
    wire_build(bytes, packet);
    if (flow->protocol == PROTOCOL_UDP && packet.source.address.version == IP_V4 &&
        !below(trial, 8))
        store_u16(bytes->data + 26, 0); /* no checksum */
}

static void print_packet(struct buffer *out, const char *label, const struct buffer *bytes)
{
    struct packet packet = {0};
    bool sound = packet_parse(buffer_span(bytes), &packet) == PACKET_PARSED &&
                 packet_checksum_ok(buffer_span(bytes), &packet);
    buffer_printf(out, "\n# %s: ", label);
    endpoint_print(out, &packet.source);
    buffer_print(out, " to ");
    endpoint_print(out, &packet.destination);
    buffer_printf(out, ", protocol %u, flags %#x, %s", packet.protocol, packet.tcp_flags,
                  sound ? "sound" : "damaged");
}

static bool same_packet(const struct buffer *real, const struct buffer *virtual)
{
    struct packet a;
    struct packet b;
    return packet_parse(buffer_span(real), &a) == PACKET_PARSED &&
           packet_parse(buffer_span(virtual), &b) == PACKET_PARSED &&
           packet_checksum_ok(buffer_span(real), &a) && endpoint_equal(&a.source, &b.source) &&
           endpoint_equal(&a.destination, &b.destination) && a.hop_limit == b.hop_limit &&
           a.tcp_flags == b.tcp_flags;
}

/* A NAPT's conntrack refuses segments that make no sense in their connection. This counts them. */
static const char observer[] =
    "add table ip observer\ndelete table ip observer\ntable ip observer {\ncounter refused {\n}\n"
    "chain watch {\ntype filter hook prerouting priority -199\n"
    "meta l4proto tcp ct state invalid counter name refused\n}\n}";

static bool run_nft(struct trial *trial, const char *text, struct buffer *output)
{
    struct buffer commands = {0};
    buffer_print(&commands, text);
    return nftables_run(trial->library, &commands, output, output);
}

static bool conntrack_refused(struct trial *trial)
{
    struct buffer listing = {0};
    char one_more[32];
    snprintf(one_more, sizeof(one_more), "packets %u ", trial->invalid + 1);
    bool refused = run_nft(trial, "list counter ip observer refused", &listing) &&
                   strstr(buffer_text(&listing), one_more);
    buffer_free(&listing);
    trial->invalid += refused;
    return refused;
}

static bool packet_agrees(struct trial *trial, const struct flow flows[2])
{
    enum side side = below(trial, 2) ? SIDE_INSIDE : SIDE_OUTSIDE;
    struct buffer real = {0};
    struct buffer virtual = {0};
    struct buffer story = {0};
    build_packet(trial, side, &flows[side], &real);
    buffer_append(&virtual, real.data, real.size);
    bool crossed = wire_cross(side, &real);
    bool tcp = flows[side].protocol == PROTOCOL_TCP;
    bool unseen = tcp && trial->middlebox.box->capabilities.nat && conntrack_refused(trial);
    struct packet_fate fate = {FATE_MALFORMED};
    if (!unseen)
        fate = dataplane_forward(&trial->middlebox.dataplane, (struct ingress){side}, &virtual);
    bool agrees = fate.fate == FATE_FORWARDED ? crossed && same_packet(&real, &virtual) : !crossed;
    trial->fates[fate.fate]++;
    trial->segments += tcp && crossed && !(real.data[real.size - FLAGS_FROM_END] & TCP_SYN);
    if (!agrees) {
        packet_fate_print(&story, &fate);
        print_packet(&story, "virtual", &virtual);
        print_packet(&story, crossed ? "the kernel forwards" : "the kernel drops", &real);
        printf("# from %s: %s\n", side_names[side].name, buffer_text(&story));
    }
    buffer_free(&real);
    buffer_free(&virtual);
    buffer_free(&story);
    return agrees;
}

static bool play(struct trial *trial)
{
    static const enum fate wanted[] = {
        FATE_FORWARDED,           FATE_NO_RULE,      FATE_DISABLED, FATE_WRONG_DIRECTION,
        FATE_SYN_FROM_WRONG_SIDE, FATE_NO_CONNECTION};
    for (unsigned change = 0; change < CHANGES; change++) {
        change_rules(trial);
        for (unsigned i = 0; i < FLOWS_PER_CHANGE; i++) {
            struct flow flows[2];
            choose_flow(trial, flows);
            for (unsigned packet = 0; packet < PACKETS_PER_FLOW; packet++)
                if (!packet_agrees(trial, flows))
                    return false;
        }
    }
    printf("# %zu rules; %u of %d packets forwarded, %u of them TCP without SYN; %u invalid\n",
           trial->made_count, trial->fates[FATE_FORWARDED],
           CHANGES * FLOWS_PER_CHANGE * PACKETS_PER_FLOW, trial->segments, trial->invalid);
    for (size_t i = 0; i < COUNT_OF(wanted); i++) {
        if (!trial->fates[wanted[i]]) {
            printf("# no packet met fate %d\n", wanted[i]);
            return false;
        }
    }
    return trial->segments > CHANGES;
}

static void ignore_event(struct engine_session *session, uint32_t pid, uint32_t lifetime)
{
    (void)session;
    (void)pid;
    (void)lifetime;
}

bool dataplanes_agree(const char *box_name, uint64_t seed)
{
    struct box_definition box = {0};
    struct scheduler scheduler = {0};
    struct buffer error = {0};
    struct nftables nftables;
    struct trial trial = {.session = {ignore_event}, .random = random_stream(seed, box_name)};
    bool agree = false;
    if (box_load(&box, box_name, &error) && nftables_fit_box(&box, NULL, &error)) {
        middlebox_init(&trial.middlebox, &box, &scheduler, seed);
        engine_join(&trial.middlebox.engine, &trial.session, "admin", ROLE_ADMIN);
        if (nftables_open(&nftables, &trial.middlebox.engine, &error)) {
            trial.library = &nftables.blocks.library;
            agree = (!box.capabilities.nat || run_nft(&trial, observer, &error)) && play(&trial);
            nftables_close(&nftables);
        }
        engine_leave(&trial.session);
        middlebox_free(&trial.middlebox);
    }
    if (error.size)
        printf("# %s\n", buffer_text(&error));
    buffer_free(&error);
    scheduler_free(&scheduler);
    box_definition_free(&box);
    return agree;
}
