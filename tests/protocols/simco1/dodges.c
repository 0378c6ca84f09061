/* The ways in which a SIMCO/1.0 box might dodge the suite; see tests/matrix/dodges.c. */
#include "tests/matrix/dodges.h"

#include "protocols/simco1/faults/hooks.h"

#define CLASS(name, condition)                                                        \
    static bool name(const struct transit *transit)                                   \
    {                                                                                 \
        const struct simco1_message *m = message_of(transit);                         \
        bool names = !simco1_id_is_zero(m->type == SIMCO1_GROUP ? &m->gid : &m->bid); \
        (void)names;                                                                  \
        return condition;                                                             \
    }

CLASS(tcp, m->ip_protocol == IP_PROTOCOL_TCP)
CLASS(outbound, m->type == SIMCO1_BIND &&
                    ip_prefix_contains(&(struct ip_prefix){{IP_V4, {10}}, 8}, &m->sets[0].address))
CLASS(pair, m->nosp == 2)
CLASS(any_port, m->type == SIMCO1_BIND && ip_protocol_has_ports(m->ip_protocol) && !m->sets[0].port)
CLASS(refreshes, names && m->timeout)
CLASS(removes, names && !m->timeout)
CLASS(no_time, !names && !m->timeout)
CLASS(long_timeout, m->timeout > transit->engine->box->capabilities.max_lifetime)

static const struct request_class classes[] = {
    {"any"},
    {"TCP", tcp},
    {"outbound", outbound},
    {"two ports", pair},
    {"any source port", any_port},
    {"refreshing", refreshes},
    {"removing", removes},
    {"for no time", no_time},
    {"above the maximum", long_timeout},
    {NULL},
};

static void excuse(struct transit *transit, uint16_t type, bool is_request)
{
    if (type == SIMCO1_SESSION_ENDED) {
        buffer_print(&transit->connection->relay.output, "520 Ended\r\n");
        transit->connection->relay.closing = transit->dropped = true;
    } else if (is_request) {
        simco1_answer(transit, type);
    } else {
        simco1_replace_reply(transit, type);
    }
}

static bool is_legal(const struct dodge *dodge)
{
    uint16_t type = dodge->excuse;
    /* The reference is full there. A box may say that it lacks an address or a port. */
    if (dodge->refusal == SIMCO1_BINDING_REFUSED)
        return type == SIMCO1_ILLEGAL_ADDRESS || type == SIMCO1_ILLEGAL_PORT ||
               type == SIMCO1_SESSION_ENDED;
    if (dodge->refusal == SIMCO1_GROUP_REFUSED)
        return type == SIMCO1_NO_SUCH_GROUP; /* figure 2 has 43X */
    /* Ruling 147. */
    if (dodge_is_for(dodge, any_port))
        return type == SIMCO1_BINDING_REFUSED;
    if (dodge_is_for(dodge, tcp))
        return type == SIMCO1_ILLEGAL_PROTOCOL || type == SIMCO1_BINDING_REFUSED;
    return dodge_is_for(dodge, pair) &&
           (type == SIMCO1_ILLEGAL_NOSP || type == SIMCO1_BINDING_REFUSED);
}

static const struct dodge_table table = {
    &simco1_protocol,
    (const char *const[]){"napt", "firewall", NULL},
    (const uint16_t[]){SIMCO1_GROUP, SIMCO1_RESV, SIMCO1_BIND, SIMCO1_CLOSE, 0},
    (const uint16_t[]){SIMCO1_NO_SUCH_GROUP, SIMCO1_GROUP_REFUSED, SIMCO1_BINDING_REFUSED,
                       SIMCO1_ILLEGAL_ADDRESS, SIMCO1_ILLEGAL_PROTOCOL, SIMCO1_ILLEGAL_PORT,
                       SIMCO1_ILLEGAL_NOSP, SIMCO1_SESSION_ENDED, 0},
    classes,
    simco1_is_served,
    excuse,
    is_legal,
};
DODGES(table)
