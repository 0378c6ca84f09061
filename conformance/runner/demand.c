#include "conformance/runner/demand.h"

#include <string.h>

#include "conformance/runner/steps.h"
#include "sim/core/name_index.h"

/* The shipped scenarios wait for the end of rules that last 1 to 4 s. */
#define USUAL_EXPIRY (2 * SECOND)

/* A count that depends on a variable is fitted to the target by the scenario itself. */
static size_t repeats_of(const struct step *pipeline)
{
    const char *text = step_text(pipeline, "repeat");
    uint32_t repeats = 1;
    return text && values_sum(text, UINT32_MAX, &repeats) ? repeats : 1;
}

static sim_time length_of(const struct step *wait)
{
    const char *text = step_text(wait, "seconds");
    sim_time length = 0;
    return text && text_to_duration(text, &length) && length ? length : USUAL_EXPIRY;
}

/* `open` has 1 for each agent that is connected. Returns how their number changes. */
static int track_connection(struct name_index *open, const struct step *step)
{
    bool connects = step->kind == STEP_OPEN || step->kind == STEP_CONNECT;
    bool ends = step->kind == STEP_DROP || step->kind == STEP_CLOSED;
    if (!connects && !(ends && !step_text(step, "if")))
        return 0;
    const size_t *before = name_index_find(open, step_agent(step));
    int change = (int)connects - (before && *before);
    name_index_set(open, step_agent(step), connects);
    return change;
}

/* Whether its `if` compares two values of the scenario's tables, and is false. */
static bool is_ruled_out(const struct step *step)
{
    const char *words = step_text(step, "if");
    struct buffer word = {0};
    struct values values = {0};
    bool ruled_out = false;
    while (words && text_next_word(&words, &word))
        if (strchr(buffer_text(&word), '=') && !strpbrk(buffer_text(&word), "$|"))
            ruled_out |= !values_condition(&values, buffer_text(&word), NULL);
    buffer_free(&word);
    return ruled_out;
}

static void note_fill(struct demand *demand, const struct step *fill)
{
    bool of_sessions = fill[1].kind == STEP_OPEN;
    demand->fills_sessions |= of_sessions;
    demand->cycles_sessions =
        of_sessions && !demand->fill_key && !step_text(fill, "most") && !step_text(fill, "checks");
    if (!demand->fill_key)
        demand->fill_key = fill_key(fill);
}

struct demand scenario_demand(const struct scenario *scenario)
{
    struct demand demand = {.connections = 1};
    struct name_index open = {0};
    size_t connections = 0;
    for (size_t i = 0; i < scenario->steps.count; i += 1 + scenario->steps.items[i].children) {
        const struct step *step = &scenario->steps.items[i];
        if (is_ruled_out(step))
            continue;
        connections += (size_t)track_connection(&open, step);
        demand.connections = MAX_OF(demand.connections, connections);
        if (step->kind == STEP_FILL)
            note_fill(&demand, step);
        if (step->kind == STEP_WAIT)
            demand.waiting += length_of(step);
        demand.requests += step_is_request(step) || step->kind == STEP_OPEN;
        if (step->kind != STEP_PIPELINE)
            continue;
        size_t repeats = repeats_of(step);
        size_t in_write = MIN_OF(repeats, (size_t)PIPELINE_ITERATIONS_PER_WRITE) * step->children;
        demand.requests += repeats * step->children;
        demand.largest_write = MAX_OF(demand.largest_write, in_write);
    }
    name_index_free(&open);
    return demand;
}
