#include "conformance/replay/study.h"

#include <stdlib.h>

bool study_has_many_runs(const struct study *study)
{
    return study->sweep.name || study->repetitions > 1;
}

static bool run_point(struct study *study, struct study_point *point, struct buffer *error)
{
    struct replay_plan plan = study->plan;
    if (point->value)
        replay_parameter_set(&plan.parameters, study->sweep.name, point->value, error);
    for (uint64_t repetition = 0; repetition < study->repetitions; repetition++) {
        struct replay_outcome outcome;
        plan.seed = study->plan.seed + repetition;
        bool whole = replay_play(&plan, &outcome, error);
        for (enum metric metric = 0; whole && metric < METRIC_COUNT; metric++)
            estimate_add(&point->metrics[metric], totals_metric(&outcome.totals, metric));
        totals_add(&outcome.totals, &study->outcome.totals);
        study->outcome = outcome;
        if (!whole)
            return false;
    }
    return true;
}

bool study_run(struct study *study, struct buffer *error)
{
    for (size_t i = 0; i < MAX_OF(study->sweep.values.count, 1U); i++) {
        struct study_point *point = VECTOR_PUSH(study->points);
        point->value = study->sweep.name ? study->sweep.values.items[i] : NULL;
        if (!run_point(study, point, error))
            return false;
    }
    return true;
}

void study_free(struct study *study)
{
    sweep_free(&study->sweep);
    free(study->plan.inside.items);
    free(study->points.items);
}

const char *study_evidence(const struct study *study)
{
    return study->plan.subject.box ? "simulated" : "modelled";
}

const char *study_subject(const struct study *study)
{
    return study->plan.subject.box ? study->plan.subject.box->name : study->plan.subject.target;
}

static void print_prefixes(struct buffer *out, const struct ip_prefix *prefixes, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        buffer_print(out, i ? ", " : "");
        ip_print(out, &prefixes[i].address);
        buffer_printf(out, "/%u", prefixes[i].length);
    }
}

void study_print_inside(struct buffer *out, const struct study *study)
{
    const struct replay_outcome *outcome = &study->outcome;
    if (study->plan.inside.count) {
        print_prefixes(out, study->plan.inside.items, study->plan.inside.count);
        buffer_print(out, " (as given)");
    } else if (outcome->inferred_count) {
        buffer_print(out, "one party of each call, in ");
        print_prefixes(out, outcome->inferred, outcome->inferred_count);
        buffer_print(out, outcome->inferred_count == MOST_INSIDES ? ", ..." : "");
        buffer_print(out, " (inferred)");
    } else {
        const char *behind = keyword_name(behind_names, study->plan.parameters.behind);
        buffer_print(out, behind ? behind : "nobody");
    }
}
