/* The ways in which a PCP server might dodge the suite; see tests/matrix/dodges.c. */
#include "tests/matrix/dodges.h"

#include "protocols/pcp/faults/hooks.h"

static bool suggests(const struct transit *transit)
{
    return !pcp_deletes(transit) && request_of(transit)->external.port;
}

static bool deletes_missing(const struct transit *transit)
{
    return pcp_deletes(transit) && !pcp_requested_mapping(transit);
}

static bool has_optional_option(const struct transit *transit)
{
    struct span rest = request_of(transit)->options;
    struct pcp_option option;
    return pcp_next_option(&rest, &option) && option.code >= PCP_FIRST_OPTIONAL;
}

static bool has_filter(const struct transit *transit)
{
    return pcp_has_option(transit, PCP_FILTER);
}

static bool has_third_party(const struct transit *transit)
{
    return pcp_has_option(transit, PCP_THIRD_PARTY);
}

static bool prefers_failure(const struct transit *transit)
{
    return pcp_has_option(transit, PCP_PREFER_FAILURE);
}

static bool long_lifetime(const struct transit *transit)
{
    return request_of(transit)->lifetime > transit->engine->box->capabilities.max_lifetime;
}

static const struct request_class classes[] = {
    {"any"},
    {"TCP", pcp_is_tcp},
    {"renewal", pcp_renews},
    {"deletion", pcp_deletes},
    {"deletion of nothing", deletes_missing},
    {"with a suggestion", suggests},
    {"with an optional option", has_optional_option},
    {"with FILTER", has_filter},
    {"with THIRD_PARTY", has_third_party},
    {"with PREFER_FAILURE", prefers_failure},
    {"above the maximum", long_lifetime},
    {NULL},
};

static bool is_served(const struct transit *transit)
{
    return transit->decoding == PCP_DECODED;
}

static void excuse(struct transit *transit, uint16_t type, bool is_request)
{
    transit->value = type - PCP_ERROR_TYPE;
    if (is_request)
        pcp_refuse(transit);
    else
        pcp_replace_result(transit);
}

/* No one code is prescribed for a shortage, or for what a server may lack (rulings 302, 303). */
static bool leaves_choice(const struct transit *transit)
{
    const struct pcp_message *request = request_of(transit);
    return transit->type == REFUSAL(NO_RESOURCES) || transit->type == REFUSAL(UNSUPP_PROTOCOL) ||
           transit->type == REFUSAL(EXCESSIVE_REMOTE_PEERS) ||
           (request->opcode == PCP_PEER &&
            (!request->ip_protocol || !request->internal_port || !request->remote.port));
}

static bool is_legal(const struct dodge *dodge)
{
    /* The third party may be the one that has no room. */
    if (dodge_is_for(dodge, has_third_party))
        return dodge->excuse != REFUSAL(NOT_AUTHORIZED);
    /* That is how PEER may be turned off. */
    return dodge->request == PEER_REQUEST && dodge_is_for(dodge, NULL) &&
           dodge->excuse == REFUSAL(NOT_AUTHORIZED);
}

static const struct dodge_table table = {
    &pcp_protocol,
    (const char *const[]){NAT44, FIREWALL6, NULL},
    (const uint16_t[]){MAP_REQUEST, PEER_REQUEST, 0},
    (const uint16_t[]){REFUSAL(NOT_AUTHORIZED), REFUSAL(NETWORK_FAILURE), REFUSAL(NO_RESOURCES),
                       REFUSAL(USER_EX_QUOTA), 0},
    classes,
    is_served,
    excuse,
    is_legal,
    leaves_choice,
};
DODGES(table)
