/* Decides which party of a call is behind a box, and gives both addresses that fit there. */
#ifndef SIM_SIP_PLACEMENT_H
#define SIM_SIP_PLACEMENT_H

#include "sim/sip/call.h"

enum behind { BEHIND_INFERRED, BEHIND_CALLER, BEHIND_CALLEE, BEHIND_BOTH };
extern const struct keyword behind_names[];

enum { MOST_INSIDES = 8 };
typedef VECTOR(struct ip_prefix) prefix_list;

/* Zero it and set the fields up to `taken`. */
struct placement {
    struct site *sites[2];
    enum behind behind;
    const prefix_list *inside;       /* if it has entries, they decide; may be NULL */
    struct ip_prefix networks[2][2]; /* for new addresses: by enum side, then IPv4 and IPv6 */
    enum ip_version version;         /* to prefer; IP_ANY follows each call */
    bool keeps_foreign;              /* an address outside the networks may stay */
    const prefix_list *taken;        /* by the boxes' pools; may be NULL */
    bool halves_inside; /* the caller gets the lower half of the inside network, the callee the
                           upper */

    /* The networks in which inside parties were inferred to be, as far as there is room. */
    struct ip_prefix inferred[MOST_INSIDES];
    size_t inferred_count;

    struct ip_address first_inside;
    struct hash_table in_use;
    uint32_t cursors[2][2];
};

struct ip_prefix placement_half(const struct ip_prefix *network, bool upper);

/* The addresses that one call holds. */
struct tenancy {
    VECTOR(struct tenant *) tenants;
    bool moved; /* some address could not stay */
};

/*
 * No two calls in progress, and no two parties, share an address. Ports stay. False if a network
 * has no free address. Release the tenancy in either case.
 */
bool placement_place(struct placement *placement, struct script *script, struct call_place *place,
                     struct tenancy *tenancy);
void placement_release(struct placement *placement, struct tenancy *tenancy);
void placement_free(struct placement *placement);

#endif
