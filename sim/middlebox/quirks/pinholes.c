/* Between engine and dataplane: the dataplane gets copies of the pinholes, which a quirk may alter.
 */
#include <stdlib.h>

#include "sim/middlebox/quirks/layer.h"

struct copy {
    struct pinhole pinhole;
    struct hash_node by_original;
    struct list_node node;
    bool installed;
};

static struct pinhole_sink *real_sink(const struct quirk_layer *layer)
{
    return &layer->server->middlebox->dataplane.sink;
}

static void install(struct pinhole_sink *sink, struct pinhole *original)
{
    struct quirk_layer *layer = CONTAINER_OF(sink, struct quirk_layer, sink);
    struct copy *copy = memory_new(sizeof(*copy));
    copy->pinhole = *original;
    if (layer->quirk->on_pinhole)
        layer->quirk->on_pinhole(&copy->pinhole, layer->quirk->value);
    copy->installed =
        original->action != RULE_DISABLE || layer->quirk->trait != TRAIT_OVERRULED_PINHOLE_STAYS;
    if (copy->installed)
        real_sink(layer)->install(real_sink(layer), &copy->pinhole);
    hash_insert(&layer->copies_by_original, &copy->by_original, original->id);
    list_append(&layer->copies, &copy->node);
}

static void withdraw(const struct quirk_layer *layer, struct copy *copy)
{
    if (copy->installed)
        real_sink(layer)->remove(real_sink(layer), &copy->pinhole);
    copy->installed = false;
}

static bool stays(const struct quirk_layer *layer)
{
    enum quirk_trait trait = layer->quirk->trait;
    return (trait == TRAIT_DELETED_PINHOLE_STAYS && layer->serving == SIMCO3_PLC) ||
           (trait == TRAIT_EXPIRED_PINHOLE_STAYS && layer->serving == 0) ||
           (trait == TRAIT_OVERRULED_PINHOLE_STAYS && layer->serving == SIMCO3_PDR);
}

static void withdraw_twins(const struct quirk_layer *layer, const struct pinhole *original)
{
    LIST_EACH (struct copy, other, layer->copies, node)
        if (tuple_identical(&other->pinhole.at[A0_INTERNAL], &original->at[A0_INTERNAL]))
            withdraw(layer, other);
}

static void uninstall(struct pinhole_sink *sink, struct pinhole *original)
{
    struct quirk_layer *layer = CONTAINER_OF(sink, struct quirk_layer, sink);
    struct hash_node *node = hash_find(&layer->copies_by_original, original->id);
    if (!node)
        return;
    struct copy *copy = CONTAINER_OF(node, struct copy, by_original);
    hash_remove(&layer->copies_by_original, node);
    if (layer->quirk->trait == TRAIT_REMOVAL_TAKES_TWINS && original->action == RULE_ENABLE)
        withdraw_twins(layer, original);
    if (stays(layer))
        return;
    withdraw(layer, copy);
    list_remove(&layer->copies, &copy->node);
    free(copy);
}

void quirk_pinholes_init(struct quirk_layer *layer)
{
    layer->sink = (struct pinhole_sink){install, uninstall};
    if (layer->quirk->on_pinhole || layer->quirk->trait >= TRAIT_DELETED_PINHOLE_STAYS)
        layer->engine->sink = &layer->sink;
    if (layer->quirk->on_packet)
        layer->server->middlebox->dataplane.forward = layer->quirk->on_packet;
}

void quirk_pinholes_free(struct quirk_layer *layer)
{
    hash_clear(&layer->copies_by_original, NULL);
    LIST_EACH (struct copy, copy, layer->copies, node) {
        withdraw(layer, copy);
        free(copy);
    }
    layer->copies = (struct list){0};
}
