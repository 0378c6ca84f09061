/* The virtual NAT and firewall: it filters and translates real packet bytes. */
#ifndef SIM_DATAPLANE_DATAPLANE_H
#define SIM_DATAPLANE_DATAPLANE_H

#include "sim/core/flow_index.h"
#include "sim/dataplane/connections.h"

enum fate {
    FATE_FORWARDED,
    FATE_NO_RULE,
    FATE_ONLY_RESERVED,
    FATE_DISABLED,
    FATE_WRONG_DIRECTION,
    FATE_SYN_FROM_WRONG_SIDE,
    FATE_NO_CONNECTION,
    FATE_MAPPING_BUSY,
    FATE_AMBIGUOUS,
    FATE_UNTRANSLATABLE,
    FATE_MALFORMED,
    FATE_FRAGMENT,
    FATE_HOP_LIMIT,
    FATE_LOST,         /* on a link */
    FATE_BAD_CHECKSUM, /* at the receiving host */
};

struct packet_fate {
    enum fate fate;
    bool names_rule;
    uint32_t rule; /* the one that decided */
};

struct dataplane {
    struct pinhole_sink sink;
    struct flow_index enabled[2], reserved[2]; /* by enum side */
    struct flow_index disabled;
    struct connection_table connections;
    uint64_t installed;
};

void dataplane_init(struct dataplane *dataplane);

/* Installed pinholes stay their owners'. */
void dataplane_free(struct dataplane *dataplane);

/* Decides on a packet that arrives at `side`, and translates it in place if it passes. */
struct packet_fate dataplane_forward(struct dataplane *dataplane, enum side side,
                                     struct buffer *bytes);

void packet_fate_print(struct buffer *out, const struct packet_fate *fate);

#endif
