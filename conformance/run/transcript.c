#include "conformance/run/transcript.h"

#include <stdlib.h>
#include <string.h>

#include "sim/wire/simco3_print.h"

/* A target may talk without end; memory must not follow. */
enum { MOST_BYTES_KEPT = 16 << 20 };

static size_t weight(const struct entry *entry)
{
    return sizeof(*entry) + entry->content.capacity;
}

static void forget_older_half(struct transcript *transcript)
{
    size_t half = transcript->entries.count / 2;
    for (size_t i = 0; i < half; i++) {
        transcript->bytes -= weight(&transcript->entries.items[i]);
        buffer_free(&transcript->entries.items[i].content);
    }
    transcript->entries.count -= half;
    transcript->forgotten += half;
    memmove(transcript->entries.items, transcript->entries.items + half,
            transcript->entries.count * sizeof(struct entry));
}

void transcript_add(struct transcript *transcript, sim_time time, const char *who,
                    enum entry_kind kind, struct span content)
{
    struct entry *entry = VECTOR_PUSH(transcript->entries);
    *entry = (struct entry){.time = time, .who = who, .kind = kind};
    buffer_append(&entry->content, content.data, content.size);
    transcript->bytes += weight(entry);
    if (transcript->bytes > MOST_BYTES_KEPT)
        forget_older_half(transcript);
}

char *transcript_text(const struct transcript *transcript, size_t most)
{
    static const char *const arrows[] = {"->", "<-", "--"};
    struct buffer out = {0};
    size_t first = transcript->entries.count - MIN_OF(most, transcript->entries.count);
    if (first + transcript->forgotten)
        buffer_printf(&out, "(%zu earlier lines left out)\n", first + transcript->forgotten);
    for (size_t i = first; i < transcript->entries.count; i++) {
        const struct entry *entry = &transcript->entries.items[i];
        text_print_seconds(&out, entry->time);
        buffer_printf(&out, " %-8s %s ", entry->who, arrows[entry->kind]);
        if (entry->kind == ENTRY_EVENT)
            text_print_safe(&out, buffer_span(&entry->content));
        else
            simco3_print(&out, buffer_span(&entry->content));
        buffer_print(&out, "\n");
    }
    return buffer_take(&out);
}

void transcript_free(struct transcript *transcript)
{
    VECTOR_EACH (struct entry, entry, transcript->entries)
        buffer_free(&entry->content);
    free(transcript->entries.items);
}
