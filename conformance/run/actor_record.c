/* What an agent's connection leaves in the transcript. */
#include "conformance/run/actor.h"
#include "sim/wire/simco3_print.h"

static sim_time elapsed(const struct execution *execution)
{
    return execution_now(execution) - execution->started;
}

void actor_record(struct actor *actor, enum entry_kind kind, struct span frame)
{
    transcript_add_message(&actor->execution->transcript, elapsed(actor->execution), actor->name,
                           actor->connection, kind, frame);
}

void actor_mark(struct actor *actor, enum mark_kind kind, struct span octets)
{
    if (actor->connection)
        transcript_mark(&actor->execution->transcript, elapsed(actor->execution), actor->connection,
                        kind, octets);
}

void actor_mark_end(struct actor *actor, enum mark_kind kind)
{
    struct span partial = simco3_framer_rest(&actor->agent.framer);
    struct buffer shown = {0};
    if (partial.size) {
        buffer_append(&shown, partial.data, partial.size);
        simco3_blank_tokens(shown.data, shown.size);
        actor_mark(actor, MARK_LEFT_OVER, buffer_span(&shown));
    }
    actor_mark(actor, kind, span_of_text(""));
    buffer_free(&shown);
}

/* What the first message takes, which may be more than there is. */
static size_t announced_size(const uint8_t *bytes, size_t size)
{
    return (size_t)SIMCO3_HEADER_SIZE + (size < SIMCO3_HEADER_SIZE ? 0U : load_u16(bytes + 2));
}

/* A token is known by the start of its message, which an earlier step may have written. */
static void blank_outgoing(struct actor *actor)
{
    struct buffer *shown = &actor->shown;
    buffer_clear(shown);
    buffer_append(&actor->unfinished, actor->outgoing.data, actor->outgoing.size);
    buffer_append(shown, actor->unfinished.data, actor->unfinished.size);
    size_t whole = 0;
    for (size_t at = 0, size = 0; at < shown->size; at += size) {
        size = announced_size(shown->data + at, shown->size - at);
        simco3_blank_tokens(shown->data + at, MIN_OF(size, shown->size - at));
        whole = at + size <= shown->size ? at + size : whole;
    }
    buffer_splice(shown, 0, shown->size - actor->outgoing.size, 0);
    buffer_splice(&actor->unfinished, 0, whole, 0);
}

void actor_record_outgoing(struct actor *actor)
{
    struct span rest = buffer_span(&actor->outgoing);
    blank_outgoing(actor);
    if (oracle_mid_message(actor->judged)) {
        execution_log(actor->execution, actor->name, "sends %zu more octets", rest.size);
        return;
    }
    while (rest.size) {
        size_t size = MIN_OF(rest.size, announced_size(rest.data, rest.size));
        actor_record(actor, ENTRY_SENT, (struct span){rest.data, size});
        rest = (struct span){rest.data + size, rest.size - size};
    }
}
