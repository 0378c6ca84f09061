/* The `mangle` attribute: defects in a request, which work with any table of numbers. */
#include <string.h>

#include "protocols/afwc/syntax/syntax.h"

enum mangling {
    /* These name a kind of element after a colon. */
    DROP,
    TWICE,
    SHORT,
    LONG,
    LAST,
    UNKNOWN,
    OPTIONAL,
    RESERVED,
    ACCESS_TYPE,
    AS_RESPONSE,
    OVERRUN,
    TRAILING,
    BULKY,
    CONTEXT,
    CUT_HEADER,
};

enum { BULK = 4000, CONTEXT_BIT = 0x40000000 };

static const struct keyword manglings[] = {{"drop", DROP},
                                           {"twice", TWICE},
                                           {"short", SHORT},
                                           {"long", LONG},
                                           {"last", LAST},
                                           {"unknown", UNKNOWN},
                                           {"optional", OPTIONAL},
                                           {"reserved", RESERVED},
                                           {"access-type", ACCESS_TYPE},
                                           {"response", AS_RESPONSE},
                                           {"overrun", OVERRUN},
                                           {"trailing", TRAILING},
                                           {"bulky", BULKY},
                                           {"context", CONTEXT},
                                           {"cut-header", CUT_HEADER},
                                           {NULL, 0}};

static void add_other(struct afwc_message *message, uint32_t typecode, size_t size, bool optional)
{
    static const uint8_t zeroes[BULK] = {0};
    struct afwc_element *element = afwc_add(message, AFWC_NONE);
    element->optional = optional;
    element->other.typecode = (uint16_t)typecode;
    element->other.value = (struct span){zeroes, size};
}

static void mangle_element(struct values *values, struct afwc_message *message, enum mangling how,
                           const char *name)
{
    unsigned kind = AFWC_NONE;
    if (!keyword_parse(afwc_names, name, &kind) || afwc_value_size(kind) < (how == SHORT)) {
        values_fail(values, "mangle: \"%s\" is not an element such as DURATION", name);
    } else if (how == SHORT || how == LONG) {
        add_other(message, afwc_number(message->protocol, kind),
                  (size_t)afwc_value_size(kind) + (how == LONG ? 3U : 0U) - 1, false);
    } else if (!afwc_find(message, kind)) {
        values_fail(values, "mangle: the request has no %s", name);
    } else {
        struct afwc_element first = *afwc_find(message, kind);
        if (how != TWICE)
            afwc_remove(message, kind);
        if (how != DROP)
            *afwc_add(message, kind) = first;
    }
}

static void mangle_message(struct afwc_message *message, enum mangling how)
{
    if (how == ACCESS_TYPE)
        message->access_type = afwc_unassigned(message->protocol, AFWC_ACCESS_TYPES);
    else if (how == AS_RESPONSE)
        message->frame = AFWC_RESPONSE;
    else if (how == UNKNOWN || how == OPTIONAL)
        add_other(message, afwc_unassigned(message->protocol, AFWC_TYPECODES), 3, how == OPTIONAL);
    else if (how == OVERRUN || how == TRAILING || how == BULKY)
        add_other(message, afwc_unassigned(message->protocol, AFWC_TYPECODES),
                  how == BULKY ? BULK : 0, true);
    VECTOR_EACH (struct afwc_element, element, message->elements) {
        element->reserved |= how == RESERVED;
        if (how == CONTEXT && element->kind == AFWC_PINHOLE_ID)
            element->id ^= CONTEXT_BIT;
    }
}

static void cut_to(struct buffer *out, size_t start, size_t end)
{
    out->size = end;
    store_u16(out->data + start + 2, (uint16_t)(out->size - start - AFWC_ELEMENT_HEADER));
}

void afwc_step_encode(struct values *values, struct afwc_message *message, struct buffer *out)
{
    const char *words = step_text(values->step, "mangle");
    struct buffer word = {0};
    unsigned how = DROP;
    size_t start = out->size;
    while (words && text_next_word(&words, &word)) {
        char *name = strchr((char *)word.data, ':');
        if (name)
            *name++ = '\0';
        if (!keyword_parse(manglings, buffer_text(&word), &how) || (how <= LAST) != (name != NULL))
            values_fail(
                values,
                "\"mangle\" takes drop, twice, short, long and last with \":ELEMENT\", "
                "and unknown, optional, reserved, access-type, response, overrun, trailing, "
                "bulky, context and cut-header");
        else if (name)
            mangle_element(values, message, how, name);
        else
            mangle_message(message, how);
    }
    if (!afwc_encode(out, message))
        values_fail(values, "the request is longer than a message can be");
    else if (how == OVERRUN)
        store_u16(out->data + out->size - 2, 8);
    else if (how == TRAILING) /* after the typecode of the last element, which has no value */
        cut_to(out, start, out->size - 2);
    else if (how == CUT_HEADER)
        cut_to(out, start, start + AFWC_HEADER - 1);
    buffer_free(&word);
}
