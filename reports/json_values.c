#include "reports/json_values.h"

#include <inttypes.h>

void json_put(json_t *object, const char *key, json_t *value)
{
    json_object_set_new(object, key, value);
}

json_t *json_count(uint64_t number)
{
    return json_integer((json_int_t)number);
}

json_t *json_seconds(sim_time time)
{
    return json_real((double)time / SECOND);
}

json_t *json_word(const struct keyword *table, unsigned value)
{
    return json_line(keyword_name(table, value));
}

static json_t *made_safe(const char *text, void (*print)(struct buffer *out, struct span bytes))
{
    struct buffer safe = {0};
    if (!text)
        return json_null();
    print(&safe, span_of_text(text));
    json_t *string = json_string(buffer_text(&safe));
    buffer_free(&safe);
    return string;
}

json_t *json_line(const char *text)
{
    return made_safe(text, text_print_safe);
}

json_t *json_lines(const char *text)
{
    return made_safe(text, text_print_safe_lines);
}

json_t *json_shard(const struct shard *shard)
{
    if (!shard->count)
        return json_null();
    return json_pack("{so so so}", "index", json_count(shard->index), "count",
                     json_count(shard->count), "selection",
                     json_sprintf("0x%016" PRIx64, shard->selection));
}
