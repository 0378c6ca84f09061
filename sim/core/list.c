#include "sim/core/list.h"

void list_append(struct list *list, struct list_node *node)
{
    *node = (struct list_node){.previous = list->last};
    *(list->last ? &list->last->next : &list->first) = node;
    list->last = node;
}

void list_remove(struct list *list, struct list_node *node)
{
    *(node->previous ? &node->previous->next : &list->first) = node->next;
    *(node->next ? &node->next->previous : &list->last) = node->previous;
    *node = (struct list_node){0};
}

struct list_node *list_pop(struct list *list)
{
    struct list_node *node = list->first;
    if (node)
        list_remove(list, node);
    return node;
}
