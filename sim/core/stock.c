#include "sim/core/stock.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

/* AddressSanitizer must see each item come and go. */
#if defined(__SANITIZE_ADDRESS__)
#define ONE_BY_ONE true
#elif defined(__has_feature)
#define ONE_BY_ONE __has_feature(address_sanitizer)
#else
#define ONE_BY_ONE false
#endif

enum { FEWEST_ITEMS = 4, MOST_DOUBLINGS = 14 };

void *stock_take(struct stock *stock)
{
    void *item = stock->given_back;
    if (ONE_BY_ONE)
        return memory_new(stock->item_size);
    if (item) {
        memcpy(&stock->given_back, item, sizeof(item));
        return item;
    }
    if (!stock->untouched) {
        stock->untouched = (size_t)FEWEST_ITEMS << MIN_OF(stock->chunks.count, MOST_DOUBLINGS);
        size_t size = stock->untouched * stock->item_size;
        stock->next = memory_favour(memory_resize(NULL, size), size);
        *VECTOR_PUSH(stock->chunks) = stock->next;
    }
    stock->untouched--;
    stock->next += stock->item_size;
    return stock->next - stock->item_size;
}

void stock_give_back(struct stock *stock, void *item)
{
    if (ONE_BY_ONE) {
        free(item);
        return;
    }
    memcpy(item, &stock->given_back, sizeof(item));
    stock->given_back = item;
}

void stock_free(struct stock *stock)
{
    VECTOR_EACH (void *, chunk, stock->chunks)
        free(*chunk);
    free(stock->chunks.items);
    *stock = (struct stock){stock->item_size};
}
