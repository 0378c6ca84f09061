#include "sim/sip/import/mime.h"

enum { DEEPEST_NESTING = 8 };

static struct span span_before(struct span text, struct span rest)
{
    return (struct span){text.data, text.size - rest.size};
}

struct mime_entity mime_split(struct span text)
{
    for (struct span rest = text; rest.size;) {
        struct span headers = span_before(text, rest), line = scan_until(&rest, '\n');
        /* A line of spaces is a fold by the grammar, but some devices end the headers with it. */
        bool empty = !line.size || line.data[0] == '\r';
        if (!scan_trim(line).size && (empty || scan_begins(rest, "v=0")))
            return (struct mime_entity){headers, rest};
    }
    return (struct mime_entity){.headers = text};
}

static bool is_folded(struct span line)
{
    return line.size && (line.data[0] == ' ' || line.data[0] == '\t');
}

struct span mime_header(struct span headers, const char *name, const char *compact_name)
{
    while (headers.size) {
        struct span start = headers;
        do
            scan_until(&headers, '\n');
        while (is_folded(headers));
        struct span value = span_before(start, headers);
        struct span found = scan_trim(scan_until(&value, ':'));
        if (scan_is(found, name) || (compact_name && scan_is(found, compact_name)))
            return scan_trim(value);
    }
    return (struct span){0};
}

struct span mime_parameter(struct span value, const char *name)
{
    scan_until(&value, ';');
    while (value.size) {
        struct span parameter = scan_until(&value, ';');
        if (!scan_is(scan_trim(scan_until(&parameter, '=')), name))
            continue;
        parameter = scan_trim(parameter);
        if (!scan_begins(parameter, "\""))
            return scan_word(&parameter);
        parameter = scan_skip(parameter, 1);
        return scan_until(&parameter, '"');
    }
    return (struct span){0};
}

/* Content-Length is believed only if it ends at a line, and no SDP line comes next. */
static struct span without_trailer(struct mime_entity entity)
{
    struct span body = entity.body, field = mime_header(entity.headers, "Content-Length", "l");
    uint32_t length;
    if (!scan_number(&field, UINT32_MAX, &length) || length >= body.size ||
        (length && body.data[length - 1] != '\n'))
        return body;
    struct span trailer = scan_trim(scan_skip(body, length));
    return trailer.size > 1 && trailer.data[1] == '=' ? body : (struct span){body.data, length};
}

/* RFC 2046 5.1.1. An undeclared boundary is learnt from the first line that looks like one. */
static bool is_delimiter(struct span line, struct span *boundary)
{
    line = scan_trim(line);
    if (!scan_begins(line, "--"))
        return false;
    line = scan_skip(line, 2);
    if (!boundary->size)
        *boundary = line;
    if (line.size < boundary->size || memcmp(line.data, boundary->data, boundary->size) != 0)
        return false;
    line = scan_skip(line, boundary->size);
    return !line.size || scan_is(line, "--");
}

/* Takes all up to the next delimiter, and consumes that. */
static struct span next_part(struct span *rest, struct span *boundary)
{
    struct span start = *rest;
    while (rest->size) {
        struct span part = span_before(start, *rest);
        if (is_delimiter(scan_until(rest, '\n'), boundary))
            return part;
    }
    return start;
}

/* NOLINTNEXTLINE(misc-no-recursion): bounded by DEEPEST_NESTING */
static struct span find_sdp(struct mime_entity entity, unsigned depth)
{
    struct span type = mime_header(entity.headers, "Content-Type", "c"), parameters = type;
    struct span major = scan_trim(scan_until(&parameters, '/'));
    struct span minor = scan_trim(scan_until(&parameters, ';'));
    if (scan_is(minor, "sdp") || (!type.size && scan_begins(scan_trim(entity.body), "v=0"))) {
        struct span sdp = without_trailer(entity);
        while (sdp.size && !sdp.data[sdp.size - 1])
            sdp.size--;
        return scan_trim(sdp).size ? sdp : (struct span){0};
    }
    struct span found = {0}, boundary = mime_parameter(type, "boundary");
    if (!scan_is(major, "multipart") || depth == DEEPEST_NESTING)
        return found;
    next_part(&entity.body, &boundary);
    while (entity.body.size && !found.size)
        found = find_sdp(mime_split(next_part(&entity.body, &boundary)), depth + 1);
    return found;
}

struct span mime_find_sdp(struct mime_entity entity)
{
    return find_sdp(entity, 0);
}
