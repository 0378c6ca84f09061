#include "sim/dataplane/connections.h"

#include <stdlib.h>

static uint64_t key_of(const struct flow *flow)
{
    uint64_t key = (uint64_t)flow->internal.port << 16 | flow->external.port;
    key = hash_bytes(key, &flow->internal.address, sizeof(struct ip_address));
    return hash_bytes(key, &flow->external.address, sizeof(struct ip_address));
}

static struct connection *connection_of(struct hash_node *node, enum side side)
{
    return CONTAINER_OF(node - side, struct connection, nodes);
}

bool flow_equal(const struct flow *a, const struct flow *b)
{
    return endpoint_equal(&a->internal, &b->internal) && endpoint_equal(&a->external, &b->external);
}

struct connection *connection_find(const struct connection_table *table, enum side side,
                                   const struct flow *flow)
{
    HASH_EACH_MATCH (node, &table->by_side[side], key_of(flow))
        if (flow_equal(&connection_of(node, side)->flows[side], flow))
            return connection_of(node, side);
    return NULL;
}

void connection_add(struct connection_table *table, struct pinhole *pinhole,
                    const struct flow flows[2], enum side opener)
{
    struct connection *connection = memory_new(sizeof(*connection));
    for (size_t side = 0; side < 2; side++) {
        connection->flows[side] = flows[side];
        hash_insert(&table->by_side[side], &connection->nodes[side], key_of(&flows[side]));
    }
    connection->pinhole = pinhole;
    connection->opener = opener;
    list_append(&pinhole->connections, &connection->of_pinhole);
}

void connection_move(struct connection *connection, struct pinhole *pinhole)
{
    list_remove(&connection->pinhole->connections, &connection->of_pinhole);
    connection->pinhole = pinhole;
    list_append(&pinhole->connections, &connection->of_pinhole);
}

void connection_remove(struct connection_table *table, struct connection *connection)
{
    for (size_t side = 0; side < 2; side++)
        hash_remove(&table->by_side[side], &connection->nodes[side]);
    list_remove(&connection->pinhole->connections, &connection->of_pinhole);
    free(connection);
}

static void release(void *node)
{
    free(connection_of(node, SIDE_INSIDE));
}

void connection_table_free(struct connection_table *table)
{
    hash_clear(&table->by_side[SIDE_OUTSIDE], NULL);
    hash_clear(&table->by_side[SIDE_INSIDE], release);
}
