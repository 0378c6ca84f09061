/* Middleboxes that are slow or small. RFC 4540 sets no speed and no capacity. */
#include "protocols/simco3/faults/hooks.h"
#include "sim/midcom/faults/condition_variants.h"

static size_t count_sessions(const struct fault_layer *layer)
{
    size_t count = 0;
    LIST_EACH (const struct fault_connection, connection, layer->relay.connections, relay.node)
        count += fault_session(connection) != NULL;
    return count;
}

static void refuse_second_session(struct transit *transit)
{
    if (!transit->connection->last_sent && transit->decoding == SIMCO3_DECODED &&
        count_sessions(transit->layer)) {
        simco3_answer(transit, SIMCO3_NO_SESSION_RESOURCES);
        transit->connection->relay.closing = true;
    }
}

static void end_older_sessions(struct transit *transit)
{
    LIST_EACH (struct fault_connection, other, transit->layer->relay.connections, relay.node) {
        struct engine_session *session = fault_session(other);
        if (other == transit->connection || !session || !transit->session ||
            session->identity != transit->session->identity || other->relay.closing)
            continue;
        simco3_encode(&other->relay.output,
                      &(struct simco3_message){.type = SIMCO3_AST, .tid = UINT32_MAX});
        other->relay.closing = true;
    }
}

static void hold_rules(struct transit *transit)
{
    if (simco3_is_served(transit) && simco3_makes_rule(transit) &&
        message_of(transit)->type != SIMCO3_PEA &&
        transit->engine->rules.count >= (size_t)transit->value)
        simco3_answer(transit, SIMCO3_NO_RESOURCES);
}

static void hold_short_rules(struct transit *transit)
{
    message_of(transit)->lifetime = MIN_OF(message_of(transit)->lifetime, 2U);
    hold_rules(transit);
}

const struct deviation simco3_capacity_variants[] = {
    VARIANT("slow-to-enable", "Enabling a rule holds up the box for 600 ms, and all else is fast",
            .box = "napt",
            CONDITIONS(.service_time = 600 * MILLISECOND, .slow_type = SIMCO3_PER_REPLY)),
    CONDITION_VARIANTS("twice-nat"),
    VARIANT("notifies-3-s-late", "Every ARE is 3 s late", .box = "twice-nat",
            CONDITIONS(.late_type = SIMCO3_ARE, .late_by = 3 * SECOND)),
    VARIANT("one-session", "A second session gets 0x0321", .box = "twice-nat",
            ON_REQUEST(SIMCO3_SE, refuse_second_session)),
    VARIANT("newest-session-wins", "An agent's new session ends its older one with AST",
            .box = "twice-nat", ON_MESSAGE(SIMCO3_SE_REPLY, end_older_sessions)),
    VARIANT("one-rule", "There is room for one rule", .box = "twice-nat",
            ON_REQUEST(ANY_TYPE, hold_rules), .value = 1),
    VARIANT(
        "slow-and-small", "One connection, two rules of 2 s, 30 ms a request, and a late close",
        .box = "twice-nat", ON_REQUEST(ANY_TYPE, hold_short_rules), .value = 2,
        CONDITIONS(.connections = 1, .service_time = 30 * MILLISECOND, .close_delay = 3 * SECOND)),
    VARIANT("small-buffer", "Ruling 63: a length beyond the longest valid request gets BFM",
            .box = "twice-nat", .flags = SIMCO3_SMALL_BUFFER),
    {0},
};
