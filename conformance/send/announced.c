#include "conformance/send/announced.h"

static const char *unannounced_version(const struct capabilities *can, uint8_t internal,
                                       uint8_t external)
{
    if (internal && !(can->internal_versions & internal))
        return internal == IP_V4 ? "internal IPv4" : "internal IPv6";
    if (external && !(can->external_versions & external))
        return external == IP_V4 ? "external IPv4" : "external IPv6";
    if (internal && external && internal != external && !can->protocol_translation)
        return "protocol translation";
    return NULL;
}

static bool leaves_port_open(const struct tuple *tuple)
{
    return tuple->protocol == PROTOCOL_ANY ||
           (protocol_has_ports(tuple->protocol) && !tuple_names_ports(tuple));
}

const char *unannounced_need(const struct capabilities *can, const struct simco3_message *request)
{
    const struct tuple *internal = &request->tuples[A0_INTERNAL];
    const struct tuple *external = &request->tuples[A3_EXTERNAL];
    const struct reserve_parameters *reserve = &request->reserve;
    if (request->type == SIMCO3_PRR && reserve->nat_mode == NAT_MODE_TWICE && can->nat &&
        !can->twice_nat)
        return "twice NAT";
    if (request->type == SIMCO3_PRR)
        return unannounced_version(can, reserve->inside_version, reserve->outside_version);
    if (request->type == SIMCO3_PDR && !can->disable_rules)
        return "disable rules (PDR)";
    if (!simco3_has(request, SIMCO3_INTERNAL))
        return NULL;
    if (!tuple_has_one_address(internal) && !can->internal_wildcard)
        return "internal address wildcards";
    if (!tuple_has_one_address(external) && !can->external_wildcard)
        return "external address wildcards";
    if ((leaves_port_open(internal) || leaves_port_open(external)) && !can->port_wildcard)
        return "port wildcards";
    return unannounced_version(can, internal->address.version, external->address.version);
}
