/* Middleboxes that give an excuse which is untrue, or in place of a prescribed answer. */
#include "protocols/simco3/faults/hooks.h"

static void refuse_served(struct transit *transit)
{
    if (simco3_is_served(transit))
        simco3_answer(transit, (uint16_t)transit->value);
}

static void end_in_place_of_reply(struct transit *transit)
{
    if (!transit->session)
        return;
    transit->dropped = true;
    simco3_end_session(transit->connection);
}

/* `memory` is the port of the latest disable rule, which this box never forgets. */
static void remember_disable_rules(struct transit *transit)
{
    const struct simco3_message *request = message_of(transit);
    if (!simco3_has_tuples(transit))
        return;
    if (request->type == SIMCO3_PDR)
        transit->layer->memory = 1 + request->tuples[A0_INTERNAL].port;
    else if (transit->layer->memory == 1U + request->tuples[A0_INTERNAL].port)
        simco3_answer(transit, SIMCO3_CONFLICT);
}

static void call_empty_list_too_big(struct transit *transit)
{
    if (!simco3_list_count(message_of(transit)))
        message_of(transit)->type = SIMCO3_REPLY_TOO_BIG;
}

static void lack_ports_for_range(struct transit *transit)
{
    if (simco3_is_served(transit) && message_of(transit)->reserve.range > 1)
        simco3_answer(transit, SIMCO3_NO_PORTS);
}

static void lack_room_for_long_lifetime(struct transit *transit)
{
    if (simco3_is_served(transit) &&
        message_of(transit)->lifetime > capabilities_of(transit)->max_lifetime)
        simco3_answer(transit, SIMCO3_NO_RESOURCES);
}

static void check_room_before_deleting(struct transit *transit)
{
    enum { TABLE_SIZE = 10 };
    bool deletes = message_of(transit)->type == SIMCO3_PLC && !message_of(transit)->lifetime;
    if ((simco3_makes_rule(transit) || (deletes && simco3_served_rule(transit))) &&
        transit->engine->rules.count >= TABLE_SIZE)
        simco3_answer(transit, SIMCO3_NO_RESOURCES);
}

/* `memory` counts the ports that were ever taken. */
static void never_free_tcp_ports(struct transit *transit)
{
    enum { TCP_PORTS = 6 };
    if (simco3_is_served(transit) &&
        message_of(transit)->tuples[A0_INTERNAL].ip_protocol == IP_PROTOCOL_TCP &&
        ++transit->layer->memory > TCP_PORTS)
        simco3_answer(transit, SIMCO3_NO_PORTS);
}

const struct deviation simco3_excuse_faults[] = {
    FAULT("status-has-no-resources", "prs-reports", "Every PRS gets 0x0342",
          ON_REQUEST(SIMCO3_PRS, refuse_served), .value = SIMCO3_NO_RESOURCES),
    FAULT("ast-for-malformed", "attribute-check", "A malformed request gets AST, and no 0x0312",
          ON_MESSAGE(SIMCO3_BADLY_FORMED, end_in_place_of_reply)),
    FAULT("conflict-with-deleted-rule", "overlap-accepted",
          "A disable rule conflicts after its end", ON_REQUEST(ANY_TYPE, remember_disable_rules)),
    FAULT("conflict-when-full", "per-granted", "A full table is reported as a conflict",
          RECODE(SIMCO3_PER, SIMCO3_NO_RESOURCES, SIMCO3_CONFLICT)),
    FAULT("empty-list-too-big", "list-too-big", "An empty list gets 0x0313",
          ON_MESSAGE(SIMCO3_PRL_REPLY, call_empty_list_too_big)),
    FAULT("firewall-lacks-ports", "prr-granted", "A pure firewall has no ports for a range",
          .box = "firewall", ON_REQUEST(SIMCO3_PRR, lack_ports_for_range)),
    FAULT("no-room-for-long-lifetime", "per-granted",
          "A PER for more than the maximum lifetime gets 0x0342",
          ON_REQUEST(SIMCO3_PER, lack_room_for_long_lifetime)),
    FAULT("no-deletion-when-full", "plc-deletes", "While the table is full, a deletion gets 0x0342",
          ON_REQUEST(ANY_TYPE, check_room_before_deleting)),
    FAULT("tcp-ports-leak", "resources-return", "Six TCP ports are never freed; those of UDP are",
          .box = "napt", ON_REQUEST(SIMCO3_PER, never_free_tcp_ports)),
    {0},
};
