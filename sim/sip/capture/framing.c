/* Where a SIP message ends in a stream (RFC 3261 section 18.3). */
#include "sim/sip/capture/framing.h"

#include <string.h>
#include <strings.h>

#include "sim/sip/capture/start_line.h"

enum { HAS_HEADERS = 1, HAS_TYPE = 2, LENGTH_IS_FOLDED = 4 };

static bool header_value(struct span line, const char *name, struct span *value)
{
    size_t size = strlen(name);
    if (line.size <= size || strncasecmp((const char *)line.data, name, size) != 0)
        return false;
    struct span rest = skip_keep_alives(span_from(line, size));
    if (rest.size == 0 || rest.data[0] != ':')
        return false;
    *value = span_from(rest, 1);
    return true;
}

static void read_length(struct message_outline *outline, struct span value)
{
    value = skip_keep_alives(value);
    if (value.size == 0)
        outline->notes |= LENGTH_IS_FOLDED;
    for (size_t i = 0; i < value.size && value.data[i] >= '0' && value.data[i] <= '9'; i++) {
        size_t length = outline->body_size * 10 + (size_t)(value.data[i] - '0');
        outline->body_size = MIN_OF(length, LARGEST_STREAM_MESSAGE);
        outline->has_length = true;
    }
}

static void read_header(struct message_outline *outline, struct span line)
{
    bool continues_length =
        outline->notes & LENGTH_IS_FOLDED && (*line.data == ' ' || *line.data == '\t');
    struct span value = line;
    outline->notes = (outline->notes & HAS_TYPE) | HAS_HEADERS;
    if (header_value(line, "Content-Type", &value) || header_value(line, "c", &value))
        outline->notes |= HAS_TYPE;
    else if (!outline->has_length && (continues_length || header_value(line, "l", &value) ||
                                      header_value(line, "Content-Length", &value)))
        read_length(outline, value);
}

/* A body without a length ends at the next message, or else with a segment that ends a line. */
static enum outline_status guess_body(struct message_outline *outline, struct span bytes)
{
    size_t offset = 0;
    bool found = find_start_line(span_from(bytes, outline->scanned), &offset);
    outline->scanned += offset;
    bool ends_line = outline->scanned == bytes.size && bytes.size > outline->head_size;
    return found || ends_line ? OUTLINE_WHOLE : OUTLINE_UNFINISHED;
}

static enum outline_status outline_body(struct message_outline *outline, struct span bytes)
{
    if (outline->notes & HAS_TYPE && !outline->has_length)
        return guess_body(outline, bytes);
    if (outline->body_size == LARGEST_STREAM_MESSAGE)
        return OUTLINE_MISTAKEN;
    if (outline->head_size + outline->body_size > bytes.size)
        return OUTLINE_UNFINISHED;
    outline->scanned = outline->head_size + outline->body_size;
    return OUTLINE_WHOLE;
}

static enum outline_status outline_message(struct message_outline *outline, struct span bytes)
{
    if (!outline->scanned)
        outline->scanned = first_line(bytes).size;
    while (!outline->head_size) {
        struct span line = first_line(span_from(bytes, outline->scanned));
        if (line.size == 0)
            return OUTLINE_UNFINISHED;
        bool is_empty = line.size == 1 || (line.size == 2 && line.data[0] == '\r');
        /* Either shows that the start line was not one, but part of a message/sipfrag body. */
        if (opens_with_start_line(line) || (is_empty && !(outline->notes & HAS_HEADERS)))
            return OUTLINE_MISTAKEN;
        outline->scanned += line.size;
        if (is_empty)
            outline->head_size = outline->scanned;
        else
            read_header(outline, line);
    }
    return outline_body(outline, bytes);
}

const struct framing sip_framing = {
    .skip_padding = skip_keep_alives,
    .opens_message = opens_with_start_line,
    .may_open_message = may_open_with_start_line,
    .find_message = find_start_line,
    .longest_opening = LONGEST_START_LINE,
    .outline = outline_message,
};
