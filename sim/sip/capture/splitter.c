#include "sim/sip/capture/splitter.h"

#include <string.h>
#include <strings.h>

#include "sim/sip/capture/start_line.h"

enum { LARGEST_MESSAGE = 1 << 20 };

static void lose_step(struct splitter *splitter)
{
    splitter->outline = (struct message_outline){0};
    splitter->in_step = false;
    splitter->has_loss = !splitter->was_snapped;
}

static void count_loss(struct splitter *splitter, struct decoder *decoder)
{
    if (splitter->has_loss && splitter->carries_sip)
        decoder_omit(decoder, OMITTED_STREAM_GAP);
    splitter->has_loss = false;
}

static void hand_on(struct splitter *splitter, struct decoder *decoder, struct span message)
{
    count_loss(splitter, decoder);
    struct sighting sighting = splitter->origin;
    sighting.bytes = message;
    decoder_hand_on_message(decoder, sighting);
    splitter->outline = (struct message_outline){0};
    splitter->in_step = true;
}

/* Each of the steps below moves `*rest` past what it is done with; false asks for more bytes. */
static bool seek_start(struct splitter *splitter, struct span *rest)
{
    *rest = skip_keep_alives(*rest);
    size_t skipped = 0;
    bool found =
        (splitter->in_step && opens_with_start_line(*rest)) || find_start_line(*rest, &skipped);
    if (!found && rest->size - skipped > LONGEST_START_LINE)
        skipped = rest->size - LONGEST_START_LINE;
    if (skipped)
        lose_step(splitter);
    *rest = span_from(*rest, skipped);
    if (found) {
        splitter->outline.scanned = first_line(*rest).size;
        splitter->carries_sip = true;
        splitter->was_snapped = false;
    }
    return found;
}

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
    outline->length_is_folded = value.size == 0;
    for (size_t i = 0; i < value.size && value.data[i] >= '0' && value.data[i] <= '9'; i++) {
        size_t length = outline->content_length * 10 + (size_t)(value.data[i] - '0');
        outline->content_length = MIN_OF(length, LARGEST_MESSAGE);
        outline->has_length = true;
    }
}

static void read_header(struct message_outline *outline, struct span line)
{
    bool continues_length = outline->length_is_folded && (*line.data == ' ' || *line.data == '\t');
    struct span value = line;
    outline->has_headers = true;
    outline->length_is_folded = false;
    if (header_value(line, "Content-Type", &value) || header_value(line, "c", &value))
        outline->has_type = true;
    else if (!outline->has_length && (continues_length || header_value(line, "l", &value) ||
                                      header_value(line, "Content-Length", &value)))
        read_length(outline, value);
}

static bool discard_scanned(struct splitter *splitter, struct span *rest)
{
    *rest = span_from(*rest, splitter->outline.scanned);
    lose_step(splitter);
    return true;
}

static bool scan_header_line(struct splitter *splitter, struct span *rest)
{
    struct message_outline *outline = &splitter->outline;
    struct span line = first_line(span_from(*rest, outline->scanned));
    if (line.size == 0)
        return false;
    bool is_empty = line.size == 1 || (line.size == 2 && line.data[0] == '\r');
    /* Either shows that the start line was not one, but part of a message/sipfrag body. */
    if (opens_with_start_line(line) || (is_empty && !outline->has_headers))
        return discard_scanned(splitter, rest);
    outline->scanned += line.size;
    if (is_empty)
        outline->head_size = outline->scanned;
    else
        read_header(outline, line);
    return true;
}

/* A body without a length ends at the next message, or else with a segment that ends a line. */
static size_t guess_size(struct message_outline *outline, struct span bytes)
{
    size_t offset = 0;
    bool found = find_start_line(span_from(bytes, outline->scanned), &offset);
    outline->scanned += offset;
    bool ends_line = outline->scanned == bytes.size && bytes.size > outline->head_size;
    return found || ends_line ? outline->scanned : SIZE_MAX;
}

static bool await_body(struct splitter *splitter, struct decoder *decoder, struct span *rest)
{
    struct message_outline *outline = &splitter->outline;
    size_t size = outline->has_type && !outline->has_length
                      ? guess_size(outline, *rest)
                      : outline->head_size + outline->content_length;
    if (outline->content_length == LARGEST_MESSAGE)
        return discard_scanned(splitter, rest);
    if (size > rest->size)
        return false;
    hand_on(splitter, decoder, (struct span){rest->data, size});
    *rest = span_from(*rest, size);
    return true;
}

static bool step(struct splitter *splitter, struct decoder *decoder, struct span *rest)
{
    if (splitter->outline.scanned == 0)
        return seek_start(splitter, rest);
    bool advanced = splitter->outline.head_size ? await_body(splitter, decoder, rest)
                                                : scan_header_line(splitter, rest);
    return advanced || (rest->size > LARGEST_MESSAGE && discard_scanned(splitter, rest));
}

void splitter_feed(struct splitter *splitter, struct decoder *decoder, struct span bytes,
                   sim_time time)
{
    splitter->origin.time = MAX_OF(splitter->origin.time, time);
    buffer_append(&splitter->pending, bytes.data, bytes.size);
    struct span rest = buffer_span(&splitter->pending);
    while (step(splitter, decoder, &rest))
        continue;
    if (rest.size == 0)
        buffer_free(&splitter->pending);
    else if (rest.size < splitter->pending.size)
        buffer_splice(&splitter->pending, 0, splitter->pending.size - rest.size, 0);
}

void splitter_gap(struct splitter *splitter, struct decoder *decoder)
{
    if (splitter->outline.scanned)
        count_loss(splitter, decoder); /* an earlier one, from which it had recovered */
    lose_step(splitter);
    buffer_free(&splitter->pending);
}

void splitter_snap(struct splitter *splitter, struct decoder *decoder)
{
    bool cuts_message = splitter->outline.scanned || (splitter->in_step && splitter->carries_sip) ||
                        may_open_with_start_line(buffer_span(&splitter->pending));
    if (cuts_message) {
        count_loss(splitter, decoder);
        decoder_omit(decoder, OMITTED_SNAPPED);
        splitter->was_snapped = true;
    }
    splitter_gap(splitter, decoder);
}

void splitter_finish(struct splitter *splitter, struct decoder *decoder)
{
    if (splitter->outline.head_size && !splitter->outline.has_length)
        hand_on(splitter, decoder, buffer_span(&splitter->pending));
    else if (splitter->pending.size)
        splitter_gap(splitter, decoder);
    count_loss(splitter, decoder);
    buffer_free(&splitter->pending);
}
