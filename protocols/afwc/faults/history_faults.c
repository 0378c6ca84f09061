/* Faults that show only after something else has happened, and a legal box that resembles them. */
#include "protocols/afwc/faults/hooks.h"
#include "sim/midcom/faults/history_hooks.h"

static void limit_pinholes(struct transit *transit)
{
    if (transit->type == AFWC_OPEN && hook_table_is_full(transit, transit->engine->rules.count))
        afwc_refuse(transit, AFWC_RESOURCE_NOT_AVAILABLE);
}

static void limit_connections(struct transit *transit)
{
    if (!transit->connection->last_sent &&
        hook_table_is_full(transit, transit->engine->session_count))
        afwc_refuse(transit, AFWC_TRY_AGAIN);
}

/* Each pinhole takes a place when it opens, and only a Close gives one back. */
static void count_until_closed(struct transit *transit)
{
    uint64_t *used = &transit->layer->memory;
    if (transit->type == AFWC_OPENED)
        ++*used;
    else if (transit->type == AFWC_CLOSED && *used)
        --*used;
}

static void limit_by_count(struct transit *transit)
{
    if (transit->type == AFWC_OPEN && hook_table_is_full(transit, 0))
        afwc_refuse(transit, AFWC_RESOURCE_NOT_AVAILABLE);
}

static void wrap_id(struct transit *transit)
{
    VECTOR_EACH (struct afwc_element, element, message_of(transit)->elements) {
        if (element->kind != AFWC_PINHOLE_ID)
            continue;
        afwc_id *first = &transit->layer->memory;
        if (transit->type == AFWC_OPENED && !*first)
            *first = element->id;
        if (transit->type == AFWC_OFFER &&
            ++transit->connection->memory > (uint64_t)transit->value && *first)
            element->id = *first;
    }
}

static void refuse_while_resting(struct transit *transit)
{
    if (hook_table_rests(transit))
        afwc_refuse(transit, AFWC_TRY_AGAIN);
}

/* The refusals of a Close whose first PINHOLE_ID was closed turn into OK. */
static void trust_after_first(struct transit *transit)
{
    struct afwc_message *reply = message_of(transit);
    const struct afwc_element *first = afwc_find(reply, AFWC_INFO);
    if (!first || !afwc_is_info(reply, first, AFWC_OKAY, AFWC_OK))
        return;
    VECTOR_EACH (struct afwc_element, element, reply->elements)
        if (element->kind == AFWC_INFO)
            element->info = first->info;
}

/* The Close of one pinhole forgets the mappings that others still use. */
static void move_after_close(struct transit *transit)
{
    struct fault_connection *connection = transit->connection;
    if (transit->type == AFWC_CLOSED)
        connection->memory = true;
    VECTOR_EACH (struct afwc_element, element, message_of(transit)->elements)
        if (element->kind == AFWC_NAT_INFO && connection->memory)
            element->mapping.external_port += (uint32_t)transit->value;
}

const struct deviation afwc_history_faults[] = {
    FAULT("close-leaks", "resources-return", "A closed pinhole keeps its place in a table of 20",
          .on_request = limit_pinholes, ON_MESSAGE(AFWC_CLOSED, hook_leak)),
    FAULT("expiry-leaks", "resources-return", "An expired pinhole keeps its place",
          .on_request = limit_by_count, .on_message = count_until_closed),
    FAULT("refusal-leaks", "resources-return", "A Request that gets BAD_PARAMETER keeps a place",
          .on_request = limit_pinholes, ON_MESSAGE(AFWC_REFUSED + AFWC_BAD_PARAMETER, hook_leak)),
    FAULT("connection-leaks", "resources-return", "A closed connection keeps its place",
          ON_REQUEST(AFWC_START, limit_connections), .on_lost = hook_leak_session),
    FAULT("id-wraps-at-8-bits", "offer-id", "The 257th Offer has the id of the first pinhole",
          ON_MESSAGE(ANY_TYPE, wrap_id), .value = 1 << 8),
    FAULT("identity-inherited", "close-owner",
          "After the owner's connection has ended, the next one has its rights",
          INHERITS_IDENTITY(AFWC_CLOSE, ROLE_OWNER)),
    FAULT("checks-first-owner", "close-owner", "A Close checks the owner of its first pinhole only",
          .request = AFWC_CLOSE,
          ON_MESSAGE(AFWC_REFUSED + AFWC_ACCESS_NOT_ALLOWED, trust_after_first)),
    FAULT("close-forgets-mapping", "mapping-stable",
          "After a Close, a tuple that is still mapped gets another port", .box = "napt",
          ON_MESSAGE(ANY_TYPE, move_after_close), .value = 1000),
    {0},
};

const struct deviation afwc_history_variants[] = {
    VARIANT("full-table-rests", "A table that was full takes no pinhole for 3 s",
            ON_REQUEST(AFWC_OPEN, refuse_while_resting), .flags = DEVIATION_NEEDS_HISTORY),
    {0},
};
