#include "sim/middlebox/quirks/quirk.h"

#include <string.h>

const struct quirk *quirk_at(size_t index)
{
    static const struct quirk *const tables[] = {
        format_faults,       session_faults,   request_faults,   reply_faults,
        notification_faults, dataplane_faults, freedom_variants, reading_variants};
    for (size_t i = 0; i < COUNT_OF(tables); i++)
        for (const struct quirk *quirk = tables[i]; quirk->name; quirk++)
            if (index-- == 0)
                return quirk;
    return NULL;
}

const struct quirk *quirk_find(const char *name, bool fault, struct buffer *error)
{
    struct suggestion suggestion = {.misspelt = name};
    const struct quirk *quirk = NULL;
    for (size_t i = 0; (quirk = quirk_at(i)); i++) {
        if (fault != (quirk->requirement != NULL))
            continue;
        if (strcmp(quirk->name, name) == 0)
            return quirk;
        suggestion_offer(&suggestion, quirk->name);
    }
    buffer_printf(error, "there is no %s \"%s\" (\"simcolab faults\" lists them)",
                  fault ? "fault" : "variant", name);
    suggestion_print(error, &suggestion);
    return NULL;
}
