/* What a box file says about a reference middlebox. */
#ifndef SIM_MIDDLEBOX_BOX_H
#define SIM_MIDDLEBOX_BOX_H

#include "sim/core/midcom.h"
#include "sim/dataplane/pinhole.h"

/* Addresses and ports that a NAT hands out on one side. */
struct pool_definition {
    enum side side;
    struct ip_address first;
    uint32_t address_count;
    uint16_t first_port, last_port;
};

struct agent_definition {
    char *name;
    enum role role;
    struct ip_prefix source; /* version IP_ANY: from anywhere */
    char *secret;            /* NULL: the source address is proof enough */
};

struct box_definition {
    char *name;
    struct capabilities capabilities;
    VECTOR(struct pool_definition) pools;
    VECTOR(struct agent_definition) agents;
    char *secret; /* what the box answers challenges with, or NULL */
    size_t max_rules;
};

void box_definition_free(struct box_definition *box);

#endif
