/* Profiles: what a run knows about its target in advance. See docs/profiles.md. */
#ifndef CONFORMANCE_CONFIG_PROFILE_H
#define CONFORMANCE_CONFIG_PROFILE_H

#include "conformance/config/parameters.h"
#include "sim/midcom/client/credentials.h"
#include "sim/midcom/engine/box.h"
#include "sim/midcom/framer.h"

/* Each concurrent scenario gets an address slot: 2^ADDRESS_SLOT_BITS addresses of each network. */
enum { ADDRESS_SLOT_BITS = 3 };

struct tolerances {
    sim_time lifetime;     /* on expiry, remaining lifetimes and the timeout of a partial message */
    sim_time notification; /* how late an expected notification or close may come */
    sim_time grace;        /* how long to wait, after a round trip, for what must not come */
    sim_time release;      /* how long freed resources may stay unavailable */
};

struct tls_profile {
    bool enabled;
    bool required; /* the target must refuse sessions without TLS */
    bool unverified;
    char *ca, *certificate, *key, *name;
};

struct probe_profile {
    char *interface;               /* NULL without probes */
    char *space;                   /* its network namespace, or NULL */
    struct ip_address gateways[2]; /* the target's, IPv4 and IPv6; one may be missing */
};

struct profile {
    char *name, *target;             /* or NULL */
    protocol_set protocol;           /* of the target; empty if the profile names none */
    struct ip_prefix networks[2][2]; /* by enum side, then IPv4 and IPv6 */
    struct credentials agents[ROLE_COUNT];
    bool has_role[ROLE_COUNT];
    bool monitor_sees_all;    /* it has read access to the rules of all agents */
    bool monitor_makes_rules; /* it may configure, but only rules of its own */
    parameter_set limits;     /* what local policy refuses */
    struct tolerances tolerances;
    sim_time timeout;
    bool has_timeout, has_notification_tolerance,
        has_release; /* set by the user, so never exceeded */
    struct tls_profile tls;
    struct probe_profile probes[2]; /* by enum side */
    const char *lab_space; /* the target's network namespace in the lab, borrowed; else NULL */
    char *restart_command, *end_sessions_command; /* or NULL */
    sim_time command_timeout;
    struct protocol *configured[MOST_PROTOCOLS]; /* by index; NULL if it changes no setting */
    void *extensions[MOST_PROTOCOLS];            /* by index; see struct config_ops */
};

/* Sets the defaults: one agent in the role of owner, networks and tolerances. */
void profile_init(struct profile *profile);
void profile_free(struct profile *profile);

/* Reads a file into an initialised profile. Call profile_free() whatever the result. */
bool profile_load(struct profile *profile, const char *path, struct buffer *error);

/* The descriptor with the settings of the profile. It lasts as long as the profile. */
const struct protocol *profile_protocol(const struct profile *profile,
                                        const struct protocol *protocol);

/* Fails if the gateway of a probe lies in an address slot. */
bool profile_check_gateways(const struct profile *profile, struct buffer *error);

/* Copies the box's first agent of each role, its internal networks and its need for TLS. */
void profile_take_agents(struct profile *profile, const struct box_definition *box);

/* Declares the limits of policy that a variant has. Accepts NULL. */
struct deviation;
void profile_take_limits(struct profile *profile, const struct deviation *variant);

const struct ip_prefix *profile_network(const struct profile *profile, enum side side,
                                        enum ip_version version);

/* The first and the last block of a slot's size. A gateway may lie there. */
void profile_gateway_blocks(const struct ip_prefix *network, struct ip_prefix blocks[2]);

/* How many scenarios can run concurrently, and the first address of a slot. */
size_t profile_address_slots(const struct profile *profile);
struct ip_address profile_address_slot_start(const struct ip_prefix *network, size_t slot);
/* Whether the address lies in that slot of that side. */
bool profile_slot_contains(const struct profile *profile, enum side side, size_t slot,
                           const struct ip_address *address);
/* Whether the address lies in one of the network's first `slots` slots. */
bool profile_slots_contain(const struct ip_prefix *network, size_t slots,
                           const struct ip_address *address);

#endif
