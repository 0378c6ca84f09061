#include "sim/capture/flow_table.h"

#include <stdlib.h>

static uint64_t hash_key(const struct flow_key *key)
{
    uint64_t hash = hash_mix(key->tag) ^ ((uint64_t)key->source.port << 16 | key->destination.port);
    hash = hash_bytes(hash, key->source.address.bytes, ip_size(key->source.address.version));
    return hash_bytes(hash, key->destination.address.bytes,
                      ip_size(key->destination.address.version));
}

struct flow_entry *flow_table_find(const struct flow_table *table, const struct flow_key *key)
{
    HASH_EACH_MATCH (node, &table->by_key, hash_key(key)) {
        struct flow_entry *entry = CONTAINER_OF(node, struct flow_entry, by_key);
        if (entry->key.tag == key->tag && endpoint_equal(&entry->key.source, &key->source) &&
            endpoint_equal(&entry->key.destination, &key->destination))
            return entry;
    }
    return NULL;
}

struct flow_entry *flow_table_use(struct flow_table *table, const struct flow_key *key,
                                  sim_time now)
{
    struct flow_entry *entry = flow_table_find(table, key);
    if (entry) {
        list_remove(&table->by_age, &entry->by_age);
    } else {
        entry = memory_new(table->kind->entry_size);
        entry->key = *key;
        hash_insert(&table->by_key, &entry->by_key, hash_key(key));
        table->size += table->kind->entry_size;
    }
    entry->last_used = now;
    list_append(&table->by_age, &entry->by_age);
    return entry;
}

void flow_table_set_held(struct flow_table *table, struct flow_entry *entry, size_t held_size)
{
    table->size = table->size - entry->held_size + held_size;
    entry->held_size = held_size;
}

void flow_table_expire(struct flow_table *table, struct decoder *decoder, sim_time now)
{
    const struct flow_kind *kind = table->kind;
    LIST_EACH (struct flow_entry, entry, table->by_age, by_age) {
        if (table->size <= kind->budget && now - entry->last_used <= kind->idle_limit)
            return;
        kind->finish(decoder, entry);
        table->size -= kind->entry_size + entry->held_size;
        list_remove(&table->by_age, &entry->by_age);
        hash_remove(&table->by_key, &entry->by_key);
        free(entry);
    }
    if (now == TIME_NEVER)
        hash_clear(&table->by_key, NULL);
}
