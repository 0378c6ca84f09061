/* A stream of messages: framing, printing, and the way back from what was decoded. */
#include <stdlib.h>
#include <string.h>

#include "fuzz/targets/target.h"
#include "sim/wire/framer.h"
#include "sim/wire/simco3.h"

static bool are_equal(const struct buffer *a, const struct buffer *b)
{
    return a->size == b->size && memcmp(buffer_text(a), buffer_text(b), a->size) == 0;
}

static void simco3_recode(struct span frame, struct buffer *out)
{
    struct simco3_message message;
    struct buffer problem = {0};
    if (simco3_decode(frame, &message, &problem) == SIMCO3_DECODED)
        simco3_encode(out, &message);
    fuzz_require_safe(buffer_text(&problem));
    buffer_free(&problem);
}

/* Each appends the frame as its encoder writes it, if it decodes. */
static void (*const recoders[DIALECT_COUNT])(struct span frame, struct buffer *out) = {
    [DIALECT_SIMCO3] = simco3_recode,
};

/* False if the frame does not decode. */
static bool check_round_trip(enum dialect dialect, struct span frame)
{
    const struct wire *wire = wire_of(dialect);
    struct buffer once = {0};
    struct buffer twice = {0};
    struct heading before = {0};
    struct heading after = {0};
    recoders[dialect](frame, &once);
    bool decodes = once.size > 0;
    if (decodes) {
        recoders[dialect](buffer_span(&once), &twice);
        fuzz_require(are_equal(&once, &twice), "what is encoded decodes to the same");
        fuzz_require(wire->measure(buffer_span(&once)) == once.size, "it is one whole message");
        fuzz_require(wire->read_heading(frame, &before) &&
                         wire->read_heading(buffer_span(&once), &after) &&
                         before.type == after.type && before.tid == after.tid,
                     "it keeps its type and identifier");
    }
    buffer_free(&once);
    buffer_free(&twice);
    return decodes;
}

/* What is said of a malformed message may depend on any of its octets, so that is not kept. */
static void print_all(const struct wire *wire, struct span frame, bool decodes, struct buffer *out)
{
    struct heading heading;
    wire->print(out, frame);
    fuzz_require(strcspn(buffer_text(out), "\n") == out->size, "a message prints as one line");
    fuzz_require_safe(buffer_text(out));
    if (!decodes)
        buffer_clear(out);
    wire->print_hex(out, frame);
    if (wire->read_heading(frame, &heading))
        wire->print_type(out, heading.type);
    fuzz_require_safe(buffer_text(out));
}

/* On a copy of just its size, so that a read past its end is seen. */
static void check_frame(enum dialect dialect, struct span bytes, bool whole)
{
    const struct wire *wire = wire_of(dialect);
    uint8_t *copy = memcpy(memory_new(bytes.size), bytes.data, bytes.size);
    struct span frame = {copy, bytes.size};
    struct buffer plain = {0};
    struct buffer blanked = {0};
    fuzz_require_safe(wire->diagnose(frame));
    if (!whole)
        wire->is_gibberish(frame);
    bool decodes = whole && recoders[dialect] && check_round_trip(dialect, frame);
    print_all(wire, frame, decodes, &plain);
    wire->blank_secrets(copy, frame.size);
    print_all(wire, frame, decodes, &blanked);
    fuzz_require(are_equal(&plain, &blanked), "printing shows no secret");
    buffer_free(&plain);
    buffer_free(&blanked);
    free(copy);
}

void fuzz_codec(struct span input, enum dialect dialect)
{
    struct framer framer = {dialect};
    struct span whole = input;
    size_t piece = 1 + input.size % 13;
    for (size_t at = 0; at < input.size; at += piece) {
        framer_push(&framer, (struct span){input.data + at, MIN_OF(piece, input.size - at)});
        for (struct span frame; framer_next(&framer, &frame);
             whole = span_from(whole, frame.size)) {
            fuzz_require(wire_of(dialect)->measure(whole) == frame.size,
                         "messages end in the same places however the stream is split");
            check_frame(dialect, frame, true);
        }
    }
    if (whole.size)
        check_frame(dialect, whole, false);
    framer_free(&framer);
}
