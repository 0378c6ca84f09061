#include "conformance/config/profile.h"

#include <stdlib.h>
#include <string.h>

#include "conformance/config/config_ops.h"
#include "conformance/config/data.h"
#include "conformance/config/xml_protocol.h"
#include "sim/host/process/command.h"
#include "sim/host/socket/tls.h"
#include "sim/midcom/faults/deviation.h"

enum { MOST_SLOT_BITS = 8 };

static const struct {
    const char *attribute, *fallback;
} network_names[2][2] = {
    [SIDE_INSIDE] = {{"internal", "10.0.0.0/24"}, {"internal6", "fd00:1::/64"}},
    [SIDE_OUTSIDE] = {{"external", "198.51.100.0/24"}, {"external6", "2001:db8:3::/64"}},
};

void profile_init(struct profile *profile)
{
    *profile = (struct profile){
        .has_role[ROLE_OWNER] = true,
        .tolerances = {.lifetime = 2 * SECOND,
                       .notification = 2 * SECOND,
                       .grace = 25 * MILLISECOND,
                       .release = 10 * SECOND},
        .timeout = 5 * SECOND,
        .command_timeout = 120 * SECOND,
    };
    for (size_t side = 0; side < 2; side++)
        for (size_t v6 = 0; v6 < 2; v6++)
            ip_prefix_parse(network_names[side][v6].fallback, &profile->networks[side][v6]);
}

void profile_free(struct profile *profile)
{
    for (size_t role = 0; role < ROLE_COUNT; role++)
        credentials_free(&profile->agents[role]);
    for (size_t side = 0; side < 2; side++) {
        free(profile->probes[side].interface);
        free(profile->probes[side].space);
    }
    PROTOCOL_EACH (protocol) {
        if (profile->extensions[protocol_index(protocol)])
            protocol->config->free_extension(profile->extensions[protocol_index(protocol)]);
        free(profile->configured[protocol_index(protocol)]);
    }
    free(profile->name);
    free(profile->target);
    free(profile->tls.ca);
    free(profile->tls.certificate);
    free(profile->tls.key);
    free(profile->tls.name);
    free(profile->restart_command);
    free(profile->end_sessions_command);
    *profile = (struct profile){0};
}

static unsigned host_bits(const struct ip_prefix *network)
{
    return (unsigned)(ip_bits(network->address.version) - network->length);
}

static void read_network(struct xml_file *file, xmlNode *node, const char *attribute,
                         struct ip_prefix *network)
{
    const char *text = xml_text(file, node, attribute);
    uint8_t version = network->address.version;
    struct ip_prefix given;
    if (!text)
        return;
    if (!ip_prefix_parse(text, &given) || given.address.version != version)
        xml_fail(file, node, "%s=\"%s\" is not an %s prefix", attribute, text,
                 version == IP_V4 ? "IPv4" : "IPv6");
    else if (host_bits(&given) < ADDRESS_SLOT_BITS)
        xml_fail(file, node, "%s=\"%s\" is too small: scenarios need %d addresses", attribute, text,
                 1 << ADDRESS_SLOT_BITS);
    else
        *network = (struct ip_prefix){ip_mask(given.address, given.length), given.length};
}

static void read_networks(struct xml_file *file, xmlNode *node, struct profile *profile)
{
    for (size_t v6 = 0; v6 < 2; v6++) {
        struct ip_prefix *internal = &profile->networks[SIDE_INSIDE][v6];
        struct ip_prefix *external = &profile->networks[SIDE_OUTSIDE][v6];
        read_network(file, node, network_names[SIDE_INSIDE][v6].attribute, internal);
        read_network(file, node, network_names[SIDE_OUTSIDE][v6].attribute, external);
        if (ip_share_prefix(&internal->address, &external->address,
                            MIN_OF(internal->length, external->length)))
            xml_fail(file, node, "the internal and the external network overlap");
    }
}

static char *path_of(struct xml_file *file, xmlNode *node, const char *attribute)
{
    const char *text = xml_text(file, node, attribute);
    return text ? path_beside(file->path, text) : NULL;
}

static void check_certificate(struct xml_file *file, xmlNode *node,
                              const struct connect_options *connect_options)
{
    struct buffer cause = {0};
    if (connect_options->key && !connect_options->certificate)
        xml_fail(file, node, "a key needs its certificate");
    else if (connect_options->certificate && !tls_check_connect_options(connect_options, &cause))
        xml_fail(file, node, "%s", buffer_text(&cause));
    buffer_free(&cause);
}

static bool is_anonymous(const struct credentials *credentials)
{
    return !credentials_can_answer(credentials) && !credentials->connect_options.certificate;
}

static bool are_indistinguishable(const struct credentials *a, const struct credentials *b)
{
    bool same_token = a->token && b->token && strcmp(a->token, b->token) == 0;
    return ip_equal(&a->connect_options.source, &b->connect_options.source) &&
           ((is_anonymous(a) && is_anonymous(b)) || same_token);
}

static void read_credentials(struct xml_file *file, xmlNode *node, struct credentials *agent)
{
    const char *source = xml_text(file, node, "source");
    *agent =
        (struct credentials){.connect_options = {.certificate = path_of(file, node, "certificate"),
                                                 .key = path_of(file, node, "key")},
                             .token = xml_secret(file, node, "token"),
                             .secret = xml_secret(file, node, "secret"),
                             .command = xml_copy(file, node, "command"),
                             .name = xml_copy(file, node, "name"),
                             .run_command = command_make_token};
    if (source && !ip_parse(source, &agent->connect_options.source))
        xml_fail(file, node, "source=\"%s\" is not an IP address", source);
    if (!!agent->token + !!agent->secret + !!agent->command > 1)
        xml_fail(file, node, "an agent has only one of token, secret and command");
    check_certificate(file, node, &agent->connect_options);
}

static void read_monitor_rights(struct xml_file *file, xmlNode *node, enum role role,
                                struct profile *profile)
{
    bool sees_all = xml_flag(file, node, "sees-all", false);
    bool makes_rules = xml_flag(file, node, "makes-rules", false);
    if (role != ROLE_MONITOR && (sees_all || makes_rules))
        xml_fail(file, node, "\"%s\" is only for the role \"monitor\"",
                 sees_all ? "sees-all" : "makes-rules");
    profile->monitor_sees_all |= sees_all;
    profile->monitor_makes_rules |= makes_rules;
}

static void read_agent(struct xml_file *file, xmlNode *node, struct profile *profile, bool *given)
{
    enum role role = xml_keyword(file, node, "role", role_names, ROLE_OWNER);
    struct credentials *agent = &profile->agents[role];
    if (given[role])
        xml_fail(file, node, "there is already an agent in the role \"%s\"",
                 keyword_name(role_names, role));
    given[role] = profile->has_role[role] = true;
    credentials_free(agent);
    read_credentials(file, node, agent);
    read_monitor_rights(file, node, role, profile);
    if (!agent->name)
        agent->name = memory_copy_text(keyword_name(role_names, role));
    for (size_t other = 0; other < ROLE_COUNT; other++)
        if (other != role && given[other] && are_indistinguishable(agent, &profile->agents[other]))
            xml_fail(file, node,
                     "the target cannot tell this agent from the %s: give it a source address or "
                     "credentials of its own",
                     keyword_name(role_names, (unsigned)other));
}

static void read_tls(struct xml_file *file, xmlNode *node, struct tls_profile *tls)
{
    *tls = (struct tls_profile){.enabled = true,
                                .required = xml_flag(file, node, "required", false),
                                .unverified = !xml_flag(file, node, "verify", true),
                                .ca = path_of(file, node, "ca"),
                                .certificate = path_of(file, node, "certificate"),
                                .key = path_of(file, node, "key"),
                                .name = xml_copy(file, node, "name")};
    check_certificate(file, node,
                      &(struct connect_options){.certificate = tls->certificate, .key = tls->key});
}

static void read_commands(struct xml_file *file, xmlNode *node, struct profile *profile)
{
    profile->restart_command = xml_copy(file, node, "restart");
    profile->end_sessions_command = xml_copy(file, node, "end-sessions");
    profile->command_timeout = xml_duration(file, node, "timeout", profile->command_timeout);
}

static void read_tolerances(struct xml_file *file, xmlNode *node, struct profile *profile)
{
    struct tolerances *tolerances = &profile->tolerances;
    tolerances->lifetime = xml_duration(file, node, "lifetime", tolerances->lifetime);
    tolerances->notification = xml_duration(file, node, "notification", tolerances->notification);
    tolerances->grace = xml_duration(file, node, "grace", tolerances->grace);
    tolerances->release = xml_duration(file, node, "release", tolerances->release);
    profile->timeout = xml_duration(file, node, "timeout", profile->timeout);
    profile->has_timeout = xmlHasProp(node, (const xmlChar *)"timeout");
    profile->has_notification_tolerance = xmlHasProp(node, (const xmlChar *)"notification");
    profile->has_release = xmlHasProp(node, (const xmlChar *)"release");
    if (!profile->timeout)
        xml_fail(file, node, "the timeout must be above 0");
}

static void read_limits(struct xml_file *file, xmlNode *node, struct profile *profile)
{
    struct buffer cause = {0};
    if (!parameters_parse(xml_text(file, node, "refuses"), PARAMETERS_OF_POLICY, &profile->limits,
                          &cause))
        xml_fail(file, node, "a limit covers parameter values, never a transaction; %s",
                 buffer_text(&cause));
    buffer_free(&cause);
}

static void read_target(struct xml_file *file, xmlNode *node, struct profile *profile)
{
    const char *address = xml_text(file, node, "address");
    struct buffer host = {0};
    uint16_t port = 1;
    if (!host_port_parse(address, &host, &port) || !port)
        xml_fail(file, node, "address=\"%s\" is not HOST, HOST:PORT or [IPV6]:PORT", address);
    profile->target = memory_copy_text(address);
    buffer_free(&host);
}

static void read_probe(struct xml_file *file, xmlNode *node, struct profile *profile)
{
    static const char *const names[] = {"gateway", "gateway6"};
    struct probe_profile *probe = &profile->probes[xml_keyword(file, node, "side", side_names, 0)];
    if (probe->interface) {
        xml_fail(file, node, "there is already a probe on this side");
        return;
    }
    probe->interface = memory_copy_text(xml_text(file, node, "interface"));
    probe->space = xml_copy(file, node, "namespace");
    for (size_t v6 = 0; v6 < 2; v6++) {
        const char *text = xml_text(file, node, names[v6]);
        if (text && (!ip_parse(text, &probe->gateways[v6]) ||
                     probe->gateways[v6].version != (v6 ? IP_V6 : IP_V4)))
            xml_fail(file, node, "%s=\"%s\" is not an %s address", names[v6], text,
                     v6 ? "IPv6" : "IPv4");
    }
    if (!probe->gateways[0].version && !probe->gateways[1].version)
        xml_fail(file, node,
                 "a probe needs the target's address on its link: gateway, gateway6 or both");
}

bool profile_check_gateways(const struct profile *profile, struct buffer *error)
{
    for (size_t i = 0; i < 4; i++) {
        const struct ip_address *gateway = &profile->probes[i / 2].gateways[i % 2];
        if (gateway->version && profile_slots_contain(&profile->networks[i / 2][i % 2],
                                                      profile_address_slots(profile), gateway)) {
            buffer_print(error, "scenarios would use the address of the gateway ");
            ip_print(error, gateway);
            buffer_print(
                error, "; only the first and last eight of a network of 32 or more are left alone");
            return false;
        }
    }
    return true;
}

static void check_probes(struct xml_file *file, const struct profile *profile)
{
    struct buffer cause = {0};
    if (!profile->probes[SIDE_INSIDE].interface != !profile->probes[SIDE_OUTSIDE].interface)
        xml_fail(file, file->root, "probes come in pairs: one inside and one outside");
    else if (!file->failed && !profile_check_gateways(profile, &cause))
        xml_fail(file, file->root, "%s", buffer_text(&cause));
    buffer_free(&cause);
}

static void read_profile(struct xml_file *file, struct profile *profile)
{
    bool given[ROLE_COUNT] = {false};
    const struct protocol *stated =
        xml_text(file, file->root, "protocol") ? xml_root_protocol(file) : NULL;
    VECTOR(xmlNode *) of_protocols = {0};
    profile->protocol = stated ? protocol_set_of(stated) : 0;
    profile->name = xml_copy(file, file->root, "name");
    XML_EACH_CHILD (node, file->root) {
        for (xmlNode *earlier = node; (earlier = xmlPreviousElementSibling(earlier));)
            if (!xml_is(node, "agent") && !xml_is(node, "probe") && xml_is(earlier, xml_name(node)))
                xml_fail(file, node, "there is already a <%s>", xml_name(node));
        if (file->failed)
            break;
        if (xml_is(node, "networks"))
            read_networks(file, node, profile);
        else if (xml_is(node, "agent"))
            read_agent(file, node, profile, given);
        else if (xml_is(node, "tolerances"))
            read_tolerances(file, node, profile);
        else if (xml_is(node, "limits"))
            read_limits(file, node, profile);
        else if (xml_is(node, "tls"))
            read_tls(file, node, &profile->tls);
        else if (xml_is(node, "commands"))
            read_commands(file, node, profile);
        else if (xml_is(node, "probe"))
            read_probe(file, node, profile);
        else if (xml_is(node, "target"))
            read_target(file, node, profile);
        else
            *VECTOR_PUSH(of_protocols) = node;
    }
    VECTOR_EACH (xmlNode *, node, of_protocols) {
        const struct protocol *protocol = xml_element_protocol(file, *node);
        if (protocol)
            protocol->config->read_profile(file, *node, profile);
    }
    free(of_protocols.items);
    check_probes(file, profile);
}

bool profile_load(struct profile *profile, const char *path, struct buffer *error)
{
    struct xml_file file;
    if (xml_open(&file, path, "profile", error))
        read_profile(&file, profile);
    return xml_close(&file);
}

const struct protocol *profile_protocol(const struct profile *profile,
                                        const struct protocol *protocol)
{
    const struct protocol *configured = profile->configured[protocol_index(protocol)];
    return configured ? configured : protocol;
}

/* If the default network is not internal to the box, uses the box's first large enough one. */
static void take_networks(struct profile *profile, const struct box_definition *box)
{
    for (const struct ip_prefix *own = box->networks; own < box->networks + box->network_count;
         own++) {
        struct ip_prefix *used = &profile->networks[SIDE_INSIDE][own->address.version == IP_V6];
        bool too_wide = ip_prefix_contains(own, &used->address) && own->length > used->length;
        if ((too_wide || !box_is_internal(box, &used->address)) &&
            host_bits(own) >= ADDRESS_SLOT_BITS)
            *used = (struct ip_prefix){ip_mask(own->address, own->length), own->length};
    }
}

void profile_take_agents(struct profile *profile, const struct box_definition *box)
{
    take_networks(profile, box);
    profile->has_role[ROLE_OWNER] = false;
    VECTOR_EACH (const struct agent_definition, agent, box->agents) {
        if (profile->has_role[agent->role] || agent->certificate)
            continue;
        bool network = agent->source.address.version && host_bits(&agent->source);
        profile->has_role[agent->role] = true;
        profile->agents[agent->role] =
            (struct credentials){.connect_options.source = ip_add(
                                     ip_mask(agent->source.address, agent->source.length), network),
                                 .name = memory_copy_text(agent->name),
                                 .token = agent->token ? memory_copy_text(agent->token) : NULL,
                                 .secret = agent->secret ? memory_copy_text(agent->secret) : NULL};
        if (box->protocol->config && box->protocol->config->take_agent)
            box->protocol->config->take_agent(profile, box, agent);
    }
    profile->has_role[ROLE_OWNER] = true;
    profile->tls.enabled = profile->tls.required = box->requires_tls;
}

const struct ip_prefix *profile_network(const struct profile *profile, enum side side,
                                        enum ip_version version)
{
    return &profile->networks[side][version == IP_V6];
}

/* If there is room, the first and the last slot stay unused, for routers and broadcast. */
static size_t spare_blocks(const struct ip_prefix *network)
{
    return host_bits(network) >= ADDRESS_SLOT_BITS + 2 ? 1 : 0;
}

void profile_gateway_blocks(const struct ip_prefix *network, struct ip_prefix blocks[2])
{
    uint8_t length = (uint8_t)(ip_bits(network->address.version) - ADDRESS_SLOT_BITS);
    blocks[0] = blocks[1] = (struct ip_prefix){ip_mask(network->address, network->length), length};
    for (unsigned bit = network->length; bit < length; bit++)
        blocks[1].address.bytes[bit / 8] |= (uint8_t)(0x80 >> bit % 8);
}

size_t profile_address_slots(const struct profile *profile)
{
    size_t slots = SIZE_MAX;
    for (size_t i = 0; i < 4; i++) {
        const struct ip_prefix *network = &profile->networks[i / 2][i % 2];
        size_t blocks =
            (size_t)1 << MIN_OF(host_bits(network) - ADDRESS_SLOT_BITS, (unsigned)MOST_SLOT_BITS);
        slots = MIN_OF(slots, blocks - 2 * spare_blocks(network));
    }
    return slots;
}

struct ip_address profile_address_slot_start(const struct ip_prefix *network, size_t slot)
{
    return ip_add(network->address,
                  (uint32_t)((slot + spare_blocks(network)) << ADDRESS_SLOT_BITS));
}

bool profile_slot_contains(const struct profile *profile, enum side side, size_t slot,
                           const struct ip_address *address)
{
    struct ip_address first =
        profile_address_slot_start(profile_network(profile, side, address->version), slot);
    return ip_share_prefix(&first, address,
                           ip_bits(address->version) - (unsigned)ADDRESS_SLOT_BITS);
}

bool profile_slots_contain(const struct ip_prefix *network, size_t slots,
                           const struct ip_address *address)
{
    for (size_t slot = 0; slot < slots; slot++) {
        struct ip_address first = profile_address_slot_start(network, slot);
        if (ip_share_prefix(&first, address,
                            ip_bits(address->version) - (unsigned)ADDRESS_SLOT_BITS))
            return true;
    }
    return false;
}

void profile_take_limits(struct profile *profile, const struct deviation *variant)
{
    struct buffer ignored = {0};
    if (variant && variant->limits)
        parameters_parse(variant->limits, PARAMETERS_OF_POLICY, &profile->limits, &ignored);
    buffer_free(&ignored);
}
