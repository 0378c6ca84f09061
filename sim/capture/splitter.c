#include "sim/capture/splitter.h"

static void lose_step(struct splitter *splitter)
{
    splitter->outline = (struct message_outline){0};
    splitter->in_step = false;
    splitter->has_loss = !splitter->was_snapped;
}

static void count_loss(struct splitter *splitter, struct decoder *decoder)
{
    if (splitter->has_loss && splitter->carries_messages)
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

/* Both steps move `*rest` past what they are done with; false asks for more bytes. */
static bool seek_start(struct splitter *splitter, const struct framing *framing, struct span *rest)
{
    *rest = framing->skip_padding(*rest);
    size_t skipped = 0;
    bool found = (splitter->in_step && framing->opens_message(*rest)) ||
                 framing->find_message(*rest, &skipped);
    if (!found && rest->size - skipped > framing->longest_opening)
        skipped = rest->size - framing->longest_opening;
    if (skipped)
        lose_step(splitter);
    *rest = span_from(*rest, skipped);
    if (found) {
        splitter->carries_messages = true;
        splitter->was_snapped = false;
    }
    return found;
}

static bool await_end(struct splitter *splitter, struct decoder *decoder, struct span *rest)
{
    enum outline_status status = decoder->framing->outline(&splitter->outline, *rest);
    if (status == OUTLINE_UNFINISHED && rest->size <= LARGEST_STREAM_MESSAGE)
        return false;
    struct span scanned = {rest->data, splitter->outline.scanned};
    *rest = span_from(*rest, scanned.size);
    if (status == OUTLINE_WHOLE)
        hand_on(splitter, decoder, scanned);
    else
        lose_step(splitter);
    return true;
}

void splitter_feed(struct splitter *splitter, struct decoder *decoder, struct span bytes,
                   sim_time time)
{
    splitter->origin.time = MAX_OF(splitter->origin.time, time);
    buffer_append(&splitter->pending, bytes.data, bytes.size);
    struct span rest = buffer_span(&splitter->pending);
    while ((splitter->outline.scanned || seek_start(splitter, decoder->framing, &rest)) &&
           await_end(splitter, decoder, &rest))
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
    bool cuts_message = splitter->outline.scanned ||
                        (splitter->in_step && splitter->carries_messages) ||
                        decoder->framing->may_open_message(buffer_span(&splitter->pending));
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
