/* What the faults and variants of PCP share. See sim/midcom/faults/hooks.h for the tables. */
#ifndef PROTOCOLS_PCP_FAULTS_HOOKS_H
#define PROTOCOLS_PCP_FAULTS_HOOKS_H

#include "protocols/pcp/protocol.h"
#include "protocols/pcp/server/server.h"
#include "sim/midcom/faults/hooks.h"

#define DEVIATION_PROTOCOL pcp_protocol
#define DEVIATION_PREFIX "pcp-"

/* A flag of a deviation: its request hook also gets the datagrams that the server must drop. */
enum { PCP_SEES_DROPPED = DEVIATION_FIRST_PROTOCOL_FLAG };

/* The types for `request` and `message`. */
enum {
    ANNOUNCE_REQUEST = PCP_REQUEST_TYPE | PCP_ANNOUNCE,
    MAP_REQUEST = PCP_REQUEST_TYPE | PCP_MAP,
    PEER_REQUEST = PCP_REQUEST_TYPE | PCP_PEER,
    ANNOUNCE_SUCCESS = PCP_SUCCESS_TYPE | PCP_ANNOUNCE,
    MAP_SUCCESS = PCP_SUCCESS_TYPE | PCP_MAP,
    PEER_SUCCESS = PCP_SUCCESS_TYPE | PCP_PEER,
};
#define REFUSAL(result) (PCP_ERROR_TYPE | PCP_##result)

#define NAT44 "carrier-nat"
#define FIREWALL6 "ipv6-firewall"

/* Offsets in a message. */
enum {
    OPCODE_AT = 1,
    RESULT_AT = 3,
    LIFETIME_AT = 4,
    EPOCH_AT = 8,
    RESERVED_BITS_AT = 12,
    PROTOCOL_AT = PCP_HEADER_SIZE + PCP_NONCE_SIZE,
    INTERNAL_PORT_AT = PROTOCOL_AT + 4,
    EXTERNAL_PORT_AT = INTERNAL_PORT_AT + 2,
    REMOTE_PORT_AT = PCP_HEADER_SIZE + PCP_MAP_SIZE,
};

extern const struct deviation pcp_response_faults[], pcp_check_faults[], pcp_option_faults[],
    pcp_mapping_faults[], pcp_history_faults[], pcp_dataplane_faults[], pcp_variants[];

static inline struct pcp_message *message_of(const struct transit *transit)
{
    return transit->message;
}

/* The connection's latest request, as the client sent it. */
static inline const struct pcp_message *request_of(const struct transit *transit)
{
    return transit->connection->request;
}

static inline struct pcp_server *server_of(const struct transit *transit)
{
    return pcp_server_of(transit->layer->server);
}

/* The key of that request, with THIRD_PARTY applied, and the server's mapping for it or NULL. */
struct pcp_key pcp_requested_key(const struct transit *transit);
struct pcp_mapping *pcp_requested_mapping(const struct transit *transit);

/* Conditions on that request. */
typedef bool pcp_condition(const struct transit *transit);
pcp_condition pcp_deletes;   /* a MAP with a lifetime of 0 */
pcp_condition pcp_creates;   /* a MAP or PEER that is no deletion and finds no mapping */
pcp_condition pcp_renews;    /* one that finds a mapping with its nonce */
pcp_condition pcp_conflicts; /* a MAP or PEER that finds a mapping with another nonce */
pcp_condition pcp_is_tcp;
bool pcp_has_option(const struct transit *transit, uint8_t code);

struct pcp_conditional_hook {
    pcp_condition *holds;
    message_hook *hook;
};

message_hook pcp_run_if; /* the deviation's `parameters` are a pcp_conditional_hook */
#define CONDITIONAL(condition, hook) \
    .parameters = (&(const struct pcp_conditional_hook){(condition), (hook)})
#define ON_REQUEST_IF(type, condition, hook) \
    ON_REQUEST(type, pcp_run_if), CONDITIONAL(condition, hook)
#define ON_MESSAGE_IF(type, condition, hook) \
    ON_MESSAGE(type, pcp_run_if), CONDITIONAL(condition, hook)

/* For requests. */
message_hook pcp_refuse;          /* with the result `value`; the server does not get it */
message_hook pcp_acknowledge;     /* with a success that repeats it; the same */
message_hook pcp_drop_suggestion; /* address and port */
message_hook pcp_take_over;       /* the mapping gets the request's nonce */

/* For responses. */
message_hook pcp_replace_result; /* by `value` */
message_hook pcp_set_lifetime;   /* to `value` */
message_hook pcp_echo_options;   /* all of the request, if it has the code `value` or that is 0 */
message_hook pcp_end_mapping;    /* the requested one, if it exists */

/* For both. */
message_hook pcp_drop_options; /* those with the code `value`, or all for 0 */

/* The server does not see options with that code, and a success still repeats them. */
#define IGNORES_OPTION(code) \
    .value = (code), .on_request = pcp_drop_options, .on_message = pcp_echo_options

/* Has the server carry out a request for the connection's client, without a response. */
struct pcp_outcome pcp_carry_out(const struct transit *transit, const struct pcp_message *message);

/* Calls `visit` for each mapping of the request's host. It may free that mapping. */
void pcp_visit_mappings(struct transit *transit,
                        void (*visit)(struct transit *transit, struct pcp_mapping *mapping));

#endif
