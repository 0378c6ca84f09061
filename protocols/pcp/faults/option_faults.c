/* Faults in the handling of options, as far as responses show them. */
#include "protocols/pcp/faults/hooks.h"

/* Keeps the options for which `keeps` holds. `index` counts from 0. */
static void select_options(struct transit *transit,
                           bool (*keeps)(const struct transit *transit,
                                         const struct pcp_option *option, size_t index))
{
    struct span rest = message_of(transit)->options;
    struct pcp_option option;
    for (size_t index = 0; pcp_next_option(&rest, &option); index++)
        if (keeps(transit, &option, index))
            pcp_encode_option(&transit->scratch, option.code, option.data);
    if (!rest.size)
        message_of(transit)->options = buffer_span(&transit->scratch);
}

static bool is_known(const struct transit *transit, const struct pcp_option *option, size_t index)
{
    (void)transit, (void)index;
    return keyword_name(pcp_option_names, option->code);
}

static void drop_unknown(struct transit *transit)
{
    select_options(transit, is_known);
}

static bool is_first_of_code(const struct transit *transit, const struct pcp_option *option,
                             size_t index)
{
    return option->code != transit->value || !index;
}

static void drop_repeated(struct transit *transit)
{
    select_options(transit, is_first_of_code);
}

static bool first_option(const struct transit *transit, struct pcp_option *option)
{
    struct span rest = request_of(transit)->options;
    return pcp_next_option(&rest, option);
}

static bool begins_with_optional(const struct transit *transit)
{
    struct pcp_option option;
    return first_option(transit, &option) && option.code >= PCP_FIRST_OPTIONAL;
}

static bool begins_with_padded(const struct transit *transit)
{
    struct pcp_option option;
    return first_option(transit, &option) && option.data.size % 4;
}

static bool has_reserved_option_bits(const struct transit *transit)
{
    struct pcp_option option;
    return first_option(transit, &option) && request_of(transit)->options.data[1];
}

static bool overruns(const struct transit *transit)
{
    return transit->decoding == PCP_BAD_OPTIONS;
}

/* An option with the code `value` is cut to its proper length. */
static void cut_long_option(struct transit *transit)
{
    static const size_t sizes[] = {
        [PCP_THIRD_PARTY] = PCP_THIRD_PARTY_SIZE, [PCP_FILTER] = PCP_FILTER_SIZE};
    struct pcp_option option;
    if (!first_option(transit, &option) || option.code != transit->value ||
        option.data.size <= sizes[option.code])
        return;
    pcp_encode_option(&transit->scratch, option.code,
                      (struct span){option.data.data, sizes[option.code]});
    message_of(transit)->options = buffer_span(&transit->scratch);
}

static void add_prefer_failure(struct transit *transit)
{
    if (!request_of(transit)->options.size)
        pcp_encode_option(&transit->bytes, PCP_PREFER_FAILURE, (struct span){0});
}

static void name_client_as_third_party(struct transit *transit)
{
    if (!pcp_has_option(transit, PCP_THIRD_PARTY))
        return;
    pcp_encode_third_party(&transit->scratch, &request_of(transit)->client);
    message_of(transit)->options = buffer_span(&transit->scratch);
}

static bool names_itself(const struct transit *transit)
{
    struct pcp_key key = pcp_requested_key(transit);
    return ip_equal(&key.internal.address, &transit->connection->relay.source);
}

static bool has_third_party(const struct transit *transit)
{
    return pcp_has_option(transit, PCP_THIRD_PARTY);
}

static void drop_third_party_in_deletion(struct transit *transit)
{
    if (pcp_deletes(transit))
        pcp_drop_options(transit);
}

static bool suggests_no_port(const struct transit *transit)
{
    return !request_of(transit)->external.port;
}

static void drop_option_if_possible(struct transit *transit, bool possible)
{
    if (possible && request_of(transit)->external.port)
        pcp_drop_options(transit);
}

static void drop_option_in_creation(struct transit *transit)
{
    drop_option_if_possible(transit, pcp_creates(transit));
}

static void drop_option_in_renewal(struct transit *transit)
{
    drop_option_if_possible(transit, pcp_renews(transit));
}

static void drop_option_after_peer(struct transit *transit)
{
    struct pcp_key key = pcp_requested_key(transit);
    if (!pcp_creates(transit) || !pcp_translation_find(server_of(transit), &key))
        return;
    pcp_drop_options(transit);
}

static void drop_suggested_address(struct transit *transit)
{
    if (pcp_creates(transit) && pcp_has_option(transit, PCP_PREFER_FAILURE))
        message_of(transit)->external.address = (struct ip_address){0};
}

static bool has_filter(const struct transit *transit)
{
    return pcp_has_option(transit, PCP_FILTER) && !pcp_deletes(transit);
}

/* A first filter whose prefix is too long, or with `value` too short, is taken for one host. */
static void repair_prefix(struct transit *transit)
{
    struct pcp_option option;
    struct pcp_filter filter;
    if (!first_option(transit, &option) || option.code != PCP_FILTER ||
        !pcp_read_filter(&option, &filter))
        return;
    bool too_short = filter.remote.address.version == IP_V4 && filter.prefix_length < 96;
    if (!filter.prefix_length || !(transit->value ? too_short : filter.prefix_length > 128))
        return;
    filter.prefix_length = 128;
    pcp_encode_filter(&transit->scratch, &filter);
    message_of(transit)->options = buffer_span(&transit->scratch);
}

const struct deviation pcp_option_faults[] = {
    FAULT("mandatory-option-ignored", "option-unknown", "A MAP's unknown options are all ignored",
          ON_REQUEST(MAP_REQUEST, drop_unknown)),
    FAULT("announce-options-ignored", "option-unknown", "The options of ANNOUNCE are not read",
          ON_REQUEST(ANNOUNCE_REQUEST, pcp_drop_options)),
    FAULT("optional-option-ends-list", "option-unknown", "No option after an ignored one is read",
          ON_REQUEST_IF(ANY_TYPE, begins_with_optional, pcp_drop_options)),
    FAULT("unknown-option-malformed", "option-unknown", "An unknown option gets MALFORMED_OPTION",
          ON_MESSAGE(REFUSAL(UNSUPP_OPTION), pcp_replace_result), .value = PCP_MALFORMED_OPTION),
    FAULT("optional-option-refused", "option-optional", "An unknown option from 128 is refused",
          ON_REQUEST_IF(ANY_TYPE, begins_with_optional, pcp_refuse), .value = PCP_UNSUPP_OPTION),
    FAULT("option-padding-unknown", "option-optional", "An option that needs padding is refused",
          ON_REQUEST_IF(ANY_TYPE, begins_with_padded, pcp_refuse), .value = PCP_MALFORMED_OPTION),
    FAULT("option-reserved-checked", "request-reserved", "An option's reserved octet must be 0",
          ON_REQUEST_IF(ANY_TYPE, has_reserved_option_bits, pcp_refuse),
          .value = PCP_MALFORMED_OPTION),
    FAULT("overrun-ignored", "option-structure", "An option that runs past the end is ignored",
          ON_REQUEST_IF(ANY_TYPE, overruns, pcp_drop_options)),
    FAULT("overrun-malformed-request", "option-structure",
          "An option that runs past the end gets MALFORMED_REQUEST",
          ON_REQUEST_IF(ANY_TYPE, overruns, pcp_refuse), .value = PCP_MALFORMED_REQUEST),
    FAULT("long-third-party", "option-length", "A THIRD_PARTY may be too long",
          ON_REQUEST(ANY_TYPE, cut_long_option), .value = PCP_THIRD_PARTY, .box = NAT44),
    FAULT("long-prefer-failure", "option-length", "A PREFER_FAILURE may have data",
          ON_REQUEST(ANY_TYPE, cut_long_option), .value = PCP_PREFER_FAILURE),
    FAULT("long-filter", "option-length", "A FILTER may be too long",
          ON_REQUEST(ANY_TYPE, cut_long_option), .value = PCP_FILTER),
    FAULT("third-party-twice", "option-repeated", "A second THIRD_PARTY is ignored",
          ON_REQUEST(ANY_TYPE, drop_repeated), .value = PCP_THIRD_PARTY, .box = NAT44),
    FAULT("prefer-failure-twice", "option-repeated", "A second PREFER_FAILURE is ignored",
          ON_REQUEST(ANY_TYPE, drop_repeated), .value = PCP_PREFER_FAILURE),
    FAULT("filter-not-echoed", "option-echo", "A success lacks FILTER",
          ON_MESSAGE(MAP_SUCCESS, pcp_drop_options), .value = PCP_FILTER),
    FAULT("prefer-failure-not-echoed", "option-echo", "A success lacks PREFER_FAILURE",
          ON_MESSAGE(MAP_SUCCESS, pcp_drop_options), .value = PCP_PREFER_FAILURE),
    FAULT("peer-third-party-not-echoed", "option-echo", "The success of a PEER lacks THIRD_PARTY",
          ON_MESSAGE(PEER_SUCCESS, pcp_drop_options), .value = PCP_THIRD_PARTY, .box = NAT44),
    FAULT("third-party-echo-changed", "option-echo", "A success names the client in THIRD_PARTY",
          ON_MESSAGE(MAP_SUCCESS, name_client_as_third_party), .box = NAT44),
    FAULT("ignored-option-echoed", "option-echo", "A success repeats the options that it ignored",
          ON_MESSAGE(MAP_SUCCESS, pcp_echo_options)),
    FAULT("option-invented", "option-echo", "A success has a PREFER_FAILURE that nobody sent",
          ON_MESSAGE_IF(MAP_SUCCESS, pcp_is_tcp, add_prefer_failure)),
    FAULT("third-party-ignored", "third-party", "With THIRD_PARTY, the mapping is for the sender",
          IGNORES_OPTION(PCP_THIRD_PARTY), .request = MAP_REQUEST, .box = NAT44),
    FAULT("peer-third-party-ignored", "third-party",
          "With THIRD_PARTY, the mapping of a PEER is for the sender",
          IGNORES_OPTION(PCP_THIRD_PARTY), .request = PEER_REQUEST, .box = NAT44,
          .flags = DEVIATION_ONLY_IN_PACKETS),
    FAULT("third-party-deletes-own", "delete", "With THIRD_PARTY, a deletion is for the sender",
          ON_REQUEST(MAP_REQUEST, drop_third_party_in_deletion), .on_message = pcp_echo_options,
          .value = PCP_THIRD_PARTY, .box = NAT44),
    FAULT("third-party-malformed", "third-party", "A prohibited THIRD_PARTY gets MALFORMED_OPTION",
          ON_REQUEST_IF(ANY_TYPE, has_third_party, pcp_refuse), .value = PCP_MALFORMED_OPTION),
    FAULT("third-party-not-authorized", "third-party",
          "A prohibited THIRD_PARTY gets NOT_AUTHORIZED",
          ON_REQUEST_IF(ANY_TYPE, has_third_party, pcp_refuse), .value = PCP_NOT_AUTHORIZED),
    FAULT("third-party-self-served", "third-party-self", "THIRD_PARTY may name its sender",
          ON_REQUEST_IF(ANY_TYPE, names_itself, pcp_drop_options), .value = PCP_THIRD_PARTY),
    FAULT("prefer-failure-ignored", "prefer-failure", "A new mapping ignores PREFER_FAILURE",
          ON_REQUEST(MAP_REQUEST, drop_option_in_creation), .on_message = pcp_echo_options,
          .value = PCP_PREFER_FAILURE),
    FAULT("renewal-prefer-failure-ignored", "prefer-failure", "A renewal ignores PREFER_FAILURE",
          ON_REQUEST(MAP_REQUEST, drop_option_in_renewal), .on_message = pcp_echo_options,
          .value = PCP_PREFER_FAILURE),
    FAULT("prefer-failure-after-peer", "prefer-failure",
          "A MAP that meets an outbound mapping ignores PREFER_FAILURE",
          ON_REQUEST(MAP_REQUEST, drop_option_after_peer), .on_message = pcp_echo_options,
          .value = PCP_PREFER_FAILURE),
    FAULT("prefer-failure-port-only", "prefer-failure",
          "PREFER_FAILURE does not apply to the suggested address",
          ON_REQUEST(MAP_REQUEST, drop_suggested_address)),
    FAULT("prefer-failure-without-port", "prefer-failure-invalid",
          "PREFER_FAILURE is accepted without a suggested port",
          ON_REQUEST_IF(MAP_REQUEST, suggests_no_port, pcp_drop_options),
          .value = PCP_PREFER_FAILURE),
    FAULT("prefer-failure-in-deletion", "prefer-failure-invalid",
          "PREFER_FAILURE is accepted in a deletion",
          ON_REQUEST_IF(MAP_REQUEST, pcp_deletes, pcp_drop_options), .value = PCP_PREFER_FAILURE),
    FAULT("prefer-failure-in-peer", "peer-prefer-failure", "PREFER_FAILURE is accepted in a PEER",
          ON_REQUEST(PEER_REQUEST, pcp_drop_options), .value = PCP_PREFER_FAILURE),
    FAULT("no-room-for-filters", "filter-one", "The first filter gets EXCESSIVE_REMOTE_PEERS",
          ON_REQUEST_IF(MAP_REQUEST, has_filter, pcp_refuse), .value = PCP_EXCESSIVE_REMOTE_PEERS),
    FAULT("filter-no-resources", "filter-one", "Each filter gets NO_RESOURCES",
          ON_REQUEST_IF(MAP_REQUEST, has_filter, pcp_refuse), .value = PCP_NO_RESOURCES),
    FAULT("many-filters-malformed", "filter-one", "Too many filters get MALFORMED_OPTION",
          ON_MESSAGE(REFUSAL(EXCESSIVE_REMOTE_PEERS), pcp_replace_result),
          .value = PCP_MALFORMED_OPTION),
    FAULT("filter-in-deletion", "filter-invalid", "FILTER is accepted in a deletion",
          ON_REQUEST_IF(MAP_REQUEST, pcp_deletes, pcp_drop_options), .value = PCP_FILTER),
    FAULT("filter-prefix-long", "filter-invalid", "A prefix may have over 128 bits",
          ON_REQUEST(MAP_REQUEST, repair_prefix), .value = false),
    FAULT("filter-prefix-short", "filter-invalid", "An IPv4 prefix may have under 96 bits",
          ON_REQUEST(MAP_REQUEST, repair_prefix), .value = true),
    {0},
};
