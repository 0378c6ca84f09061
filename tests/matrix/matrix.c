/*
 * Tests the tester, in virtual time, and prints TAP.
 *
 *   matrix faults   [NAME...]  each fault must fail a scenario with the requirement it breaks
 *   matrix variants [NAME...]  no variant may fail any, alone or side by side
 *   matrix times    [NAME...]  no fault may double the time that a run on a target may take
 *   matrix claims              each scenario must exercise the requirements that it names
 *
 * MATRIX_PROTOCOL selects one protocol, and MATRIX_SEED sets the seed. Without names,
 * MATRIX_SAMPLE=N takes one fault or variant in N. Each variant gets a sample of the scenarios
 * tagged "history"; MATRIX_HISTORY=N takes one in N, so 1 takes all.
 * MATRIX_QUICK=1 leaves out what --quick does. With MATRIX_BOXES=one, a variant runs on one box,
 * and on more only until it differs from the reference.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "conformance/config/box_file.h"
#include "conformance/runner/suite_run.h"
#include "conformance/scenario/selection.h"
#include "reports/run/coverage.h"
#include "reports/run/explain.h"
#include "tests/matrix/digest.h"
#include "tests/matrix/sample.h"

enum { MOST_BOXES = 40 };

static struct catalogue catalogue;
static scenario_list scenarios, sanity[MOST_PROTOCOLS];
/* Without those tagged "history"; `light` also without those that make thousands of rules. */
static scenario_list basic, light;
static scenario_list history;
static uint64_t history_interval = 48, deviation_interval = 1;
static struct box_definition boxes[MOST_BOXES];
static bool is_usual[MOST_BOXES];
static size_t box_count;
static protocol_set protocols;
static unsigned test_count, failure_count;
static uint64_t seed = 1;
static bool one_box;
static sim_time elapsed; /* in the latest run as a target */

/* With `as_target`, all scenarios share one box and run side by side, as they do over TCP. */
static struct run run_on(const struct box_definition *box, const struct deviation *deviation,
                         const scenario_list *list, bool as_target)
{
    struct profile profile;
    struct simulated_testbed simulated;
    struct run run = {.program = "simcolab", .catalogue = &catalogue};
    profile_init(&profile);
    profile_take_agents(&profile, box);
    profile_take_limits(&profile, deviation);
    simulated_testbed_init(&simulated, box, deviation, NULL);
    digest_start(&simulated.testbed);
    if (as_target) {
        simulated.testbed.renew = NULL;
        simulated.testbed.dataplane = NULL;
    }
    struct suite *suite = VECTOR_PUSH(run.suites);
    suite->name = memory_copy_text(box->name);
    suite->rerun_options =
        text_format(" --box %s%s", box->name, as_target ? " (side by side)" : "");
    suite_run_execute(&(struct suite_run_plan){list, &sanity[protocol_index(box->protocol)],
                                               &catalogue, &profile, .seed = seed},
                      &simulated.testbed, suite);
    elapsed = simulated.scheduler.now;
    simulated_testbed_free(&simulated);
    profile_free(&profile);
    return run;
}

static void report(bool ok, const char *name, struct buffer *details)
{
    printf("%s %u - %s\n", ok ? "ok" : "not ok", ++test_count, name);
    failure_count += !ok;
    for (const char *line = buffer_text(details); !ok && *line;) {
        int length = (int)strcspn(line, "\n");
        printf("# %.*s\n", length, line);
        line += length + (line[length] != '\0');
    }
    fflush(stdout);
    buffer_free(details);
}

static bool shows_on(const struct deviation *deviation, size_t box)
{
    return deviation->protocol == boxes[box].protocol &&
           (deviation->box ? strcmp(deviation->box, boxes[box].name) == 0 : is_usual[box]);
}

static bool is_caught(const struct deviation *fault, const scenario_list *list, struct buffer *seen)
{
    bool caught = false;
    for (size_t box = 0; box < box_count && !caught; box++) {
        if (!shows_on(fault, box))
            continue;
        struct run run = run_on(&boxes[box], fault, list, false);
        VECTOR_EACH (const struct result, result, run.suites.items[0].results) {
            const char *broken =
                result->verdict == VERDICT_FAIL ? result->cause->requirement : NULL;
            caught |= broken && strcmp(broken, fault->requirement) == 0;
            if (broken && !text_has_word(buffer_text(seen), broken))
                buffer_printf(seen, " %s", broken);
        }
        run_free(&run);
    }
    return caught;
}

static bool is_caught_by_endurance(const struct deviation *fault, const scenario_list *list,
                                   struct buffer *seen)
{
    bool caught = false;
    VECTOR_EACH (struct scenario *, scenario, *list) {
        if (caught || !(*scenario)->needs_naming)
            continue;
        (*scenario)->needs_naming = false;
        caught = is_caught(fault, &(scenario_list){scenario, 1, 1}, seen);
        (*scenario)->needs_naming = true;
    }
    return caught;
}

static void test_fault(const struct deviation *fault)
{
    struct buffer seen = {0};
    scenario_list targeted = {0};
    buffer_printf(&seen, "wanted \"%s\", saw:", fault->requirement);
    VECTOR_EACH (struct scenario *, scenario, scenarios)
        if (coverage_scenario_checks(*scenario, fault->requirement))
            *VECTOR_PUSH(targeted) = *scenario;
    report(is_caught(fault, &targeted, &seen) || is_caught(fault, &scenarios, &seen) ||
               is_caught_by_endurance(fault, &targeted, &seen),
           fault->name, &seen);
    free(targeted.items);
}

/* Appends to `details` what must not happen with that variant, or with the reference if NULL. */
static void check_legal(const struct deviation *variant, size_t box, const scenario_list *list,
                        bool as_target, struct buffer *details)
{
    static const struct deviation no_deviation = {.name = "the fault layer alone"};
    struct run run =
        run_on(&boxes[box], variant || as_target ? variant : &no_deviation, list, as_target);
    VECTOR_EACH (const struct result, result, run.suites.items[0].results) {
        bool clean = result->verdict == VERDICT_SKIP ||
                     (result->verdict == VERDICT_PASS && !result->notes.count);
        bool failed = result->verdict == VERDICT_FAIL || result->verdict == VERDICT_ERROR;
        if (failed && !details->size)
            explain_fully(details, &run, &run.suites.items[0], result);
        else if (!variant && !clean)
            buffer_printf(details, "%s %s: the reference has a note or is inconclusive\n",
                          boxes[box].name, result->scenario->id);
    }
    /* A sample may lack the scenarios that would show a function to work. */
    if ((list == &basic || list == &light) && run_print_gaps(details, &run))
        buffer_printf(details, " (%s)\n", run.suites.items[0].rerun_options + 1);
    run_free(&run);
}

/*
 * The scenarios tagged "history" cost more than all others together, so each run takes another
 * sample. The reference, and the variants made for them, get them all on one box. Returns whether
 * that shows a difference between the two.
 */
static bool check_history(const struct deviation *variant, size_t box, bool as_target,
                          struct buffer *details)
{
    static uint64_t references[MOST_BOXES];
    bool whole = (!variant || variant->flags & DEVIATION_NEEDS_HISTORY) &&
                 strcmp(boxes[box].name, "napt") == 0;
    uint64_t of_run =
        sample_seed(sample_seed(seed, variant ? variant->name : ""), boxes[box].name) + as_target;
    scenario_list sample = {0};
    VECTOR_EACH (struct scenario *, scenario, history)
        if (whole || sample_includes(of_run, (*scenario)->id, history_interval))
            *VECTOR_PUSH(sample) = *scenario;
    check_legal(variant, box, &sample, as_target, details);
    free(sample.items);
    if (whole && !as_target && !variant)
        references[box] = digest_value();
    return whole && !as_target && references[box] != digest_value();
}

/* Returns whether the variant differs from the reference on that box. */
static bool check_box(const struct deviation *variant, size_t box, struct buffer *details)
{
    static uint64_t references[MOST_BOXES];
    const scenario_list *list = strcmp(boxes[box].name, "napt") == 0 ? &basic : &light;
    check_legal(variant, box, list, false, details);
    if (!variant)
        references[box] = digest_value();
    bool differs = references[box] != digest_value();
    differs |= check_history(variant, box, false, details);
    check_legal(variant, box, list, true, details);
    check_history(variant, box, true, details);
    return differs;
}

/* Depends only on the variant's name and the seed, so a new variant changes no other's box. */
static size_t first_box(const struct deviation *variant)
{
    size_t candidates[MOST_BOXES];
    size_t count = 0;
    for (size_t box = 0; box < box_count; box++) {
        if (!shows_on(variant, box))
            continue;
        if (variant->flags & DEVIATION_NEEDS_HISTORY && strcmp(boxes[box].name, "napt") == 0)
            return box;
        candidates[count++] = box;
    }
    return count ? candidates[sample_seed(seed, variant->name) % count] : 0;
}

/* A variant must also differ from the reference, or its passing would prove nothing. */
static void test_variant(const struct deviation *variant)
{
    struct buffer details = {0};
    bool shows = !variant || variant->on_pinhole ||
                 variant->on_packet; /* the digest does not cover forwarding */
    size_t first = variant && one_box ? first_box(variant) : 0;
    for (size_t i = 0; i < box_count; i++) {
        size_t box = (first + i) % box_count;
        if (variant && !shows_on(variant, box))
            continue;
        shows |= check_box(variant, box, &details);
        if (variant && one_box && shows)
            break;
    }
    if (!shows)
        buffer_print(&details, "it behaves just like the reference\n");
    report(!details.size, variant ? variant->name : "the reference", &details);
}

/* Endurance scenarios have a time limit, and would take most of the CPU time of all faults. */
static struct run run_timed(size_t box, const struct deviation *deviation, bool whole,
                            bool with_endurance)
{
    scenario_list list = {0};
    VECTOR_EACH (struct scenario *, scenario, scenarios) {
        (*scenario)->needs_speed = !whole && scenario_has_tag(*scenario, "history");
        if ((whole || !(*scenario)->slow) && (with_endurance || !(*scenario)->needs_naming))
            *VECTOR_PUSH(list) = *scenario;
    }
    struct run run = run_on(&boxes[box], deviation, &list, true);
    free(list.items);
    return run;
}

/* Compares the run that has just ended with the reference's. */
static void check_time(size_t box, bool whole, struct buffer *details)
{
    static const sim_time goals[] = {20 * SECOND, 90 * SECOND};
    static sim_time references[MOST_BOXES][2];
    sim_time time = elapsed;
    if (!references[box][whole]) {
        struct run reference = run_timed(box, NULL, whole, false);
        references[box][whole] = elapsed;
        run_free(&reference);
    }
    sim_time reference = references[box][whole];
    printf(" (reference %.0f s, ratio %.2f)", (double)reference / SECOND,
           (double)time / (double)reference);
    if (time > 2 * MAX_OF(goals[whole], reference))
        buffer_printf(details, "the %s run takes too long\n", whole ? "whole" : "quick");
}

/* Prints the virtual time of a run as a target, with --quick and without. Only faults can fail. */
static void test_times(const struct deviation *deviation)
{
    struct buffer details = {0};
    size_t box = box_count;
    for (size_t i = 0; i < box_count; i++)
        if (shows_on(deviation, i) && (box == box_count || strcmp(boxes[i].name, "napt") == 0))
            box = i;
    printf("# %s", deviation->name);
    for (size_t whole = 0; whole < (getenv("MATRIX_QUICK") ? 1U : 2U); whole++) {
        struct run run = run_timed(box, deviation, whole, !deviation->requirement);
        struct tally tally = run_tally(&run);
        printf("\t%.0f s, %zu passed, status %d", (double)elapsed / SECOND,
               tally.verdicts[VERDICT_PASS], run_exit_status(&run, NULL));
        run_free(&run);
        if (deviation->requirement)
            check_time(box, whole, &details);
    }
    printf("\n");
    report(!details.size, deviation->name, &details);
}

/* A requirement that a scenario names counts in `coverage`, so the scenario must really reach it.
 */
static void test_claims(void)
{
    static struct run runs[MOST_BOXES];
    for (size_t box = 0; box < box_count; box++)
        runs[box] = run_on(&boxes[box], NULL, &scenarios, false);
    for (size_t entry = 0; entry < catalogue.entries.count; entry++) {
        const struct catalogue_entry *requirement = &catalogue.entries.items[entry];
        struct buffer details = {0};
        bool named = false;
        for (size_t i = 0; i < scenarios.count; i++) {
            bool exercised = false;
            if (scenarios.items[i]->needs_naming ||
                !coverage_scenario_checks(scenarios.items[i], requirement->id))
                continue;
            for (size_t box = 0; box < box_count; box++) {
                VECTOR_EACH (const struct result, result, runs[box].suites.items[0].results)
                    exercised |= result->scenario == scenarios.items[i] && result->proofs &&
                                 result->proofs[entry] == PROOF_EXERCISED;
            }
            named |= exercised;
            if (!exercised && text_has_word(scenarios.items[i]->checks, requirement->id))
                buffer_printf(&details, "%s names it and never exercises it\n",
                              scenarios.items[i]->id);
        }
        if (named == (requirement->level == LEVEL_UNOBSERVABLE))
            buffer_print(&details, named ? "it is called unobservable, yet has a scenario\n"
                                         : "no scenario covers it\n");
        report(!details.size, requirement->id, &details);
    }
    for (size_t box = 0; box < box_count; box++)
        run_free(&runs[box]);
}

static bool load_boxes(const char *const *names, const struct protocol *protocol, bool usual,
                       struct buffer *error)
{
    for (; *names; names++) {
        is_usual[box_count] = usual;
        if (!box_load(&boxes[box_count++], *names, protocol, error))
            return false;
    }
    return true;
}

static bool read_environment(struct buffer *error)
{
    const char *only = getenv("MATRIX_PROTOCOL");
    const char *extent = getenv("MATRIX_BOXES");
    const struct protocol *protocol = only ? protocol_named(only) : NULL;
    protocols = protocol ? protocol_set_of(protocol) : ALL_PROTOCOLS;
    one_box = extent && strcmp(extent, "one") == 0;
    if (only && !protocol)
        buffer_printf(error, "MATRIX_PROTOCOL: there is no protocol \"%s\"", only);
    else if (extent && !one_box && strcmp(extent, "all") != 0)
        buffer_printf(error, "MATRIX_BOXES: \"%s\" is neither one nor all", extent);
    return !error->size && sample_read_setting("MATRIX_SEED", 0, &seed, error) &&
           sample_read_setting("MATRIX_HISTORY", 1, &history_interval, error) &&
           sample_read_setting("MATRIX_SAMPLE", 1, &deviation_interval, error);
}

/* A name that selected nothing would let the run pass without its test. */
static bool check_arguments(int argc, char **argv, struct buffer *error)
{
    bool faults = argc > 1 && strcmp(argv[1], "faults") == 0;
    bool variants = argc > 1 && strcmp(argv[1], "variants") == 0;
    bool times = argc > 1 && strcmp(argv[1], "times") == 0;
    if (!faults && !variants && !times && !(argc == 2 && strcmp(argv[1], "claims") == 0))
        buffer_print(error, "usage: matrix faults|variants|times [NAME...], or matrix claims");
    for (int i = 2; i < argc && !error->size; i++) {
        const struct deviation *named = deviation_find(argv[i], faults, error);
        if (!named && times) {
            buffer_clear(error);
            named = deviation_find(argv[i], true, error);
        }
        if (named && !(protocols & protocol_set_of(named->protocol)))
            buffer_printf(error, "MATRIX_PROTOCOL excludes \"%s\"", argv[i]);
    }
    return !error->size;
}

static bool load(struct buffer *error)
{
    bool loaded = catalogue_load(&catalogue, error) &&
                  selection_load(&(struct selection){.protocols = protocols,
                                                     .quick = getenv("MATRIX_QUICK") != NULL},
                                 &catalogue, &scenarios, error);
    PROTOCOL_EACH (protocol)
        if (loaded && protocols & protocol_set_of(protocol))
            loaded = selection_load_sanity(&catalogue, protocol, &sanity[protocol_index(protocol)],
                                           error) &&
                     load_boxes(protocol->server->default_boxes, protocol, true, error) &&
                     load_boxes(protocol->server->special_boxes, protocol, false, error);
    catalogue_keep(&catalogue, protocols);
    VECTOR_EACH (struct scenario *, scenario, scenarios) {
        bool heavy = scenario_has_tag(*scenario, "heavy");
        bool of_history = scenario_has_tag(*scenario, "history");
        if (!of_history)
            *VECTOR_PUSH(basic) = *scenario;
        if (!heavy)
            *VECTOR_PUSH(*(of_history ? &history : &light)) = *scenario;
    }
    return loaded;
}

static bool is_chosen(const char *name, int argc, char **argv)
{
    for (int i = 2; i < argc; i++)
        if (strcmp(argv[i], name) == 0)
            return true;
    /* Another seed than that of first_box(), or the sample would meet only some of the boxes. */
    return argc == 2 && sample_includes(~seed, name, deviation_interval);
}

int main(int argc, char **argv)
{
    struct buffer error = {0};
    if (!read_environment(&error) || !check_arguments(argc, argv, &error) || !load(&error)) {
        printf("Bail out! %s\n", buffer_text(&error));
        buffer_free(&error);
        return 2;
    }
    buffer_free(&error);
    bool faults = strcmp(argv[1], "faults") == 0;
    bool variants = strcmp(argv[1], "variants") == 0;
    bool times = strcmp(argv[1], "times") == 0;
    if (variants)
        test_variant(NULL);
    else if (!faults && !times)
        test_claims();
    const struct deviation *deviation = NULL;
    for (size_t i = 0; (deviation = deviation_at(i)); i++)
        if ((deviation->requirement ? faults || times : variants || (times && argc > 2)) &&
            protocols & protocol_set_of(deviation->protocol) &&
            is_chosen(deviation->name, argc, argv))
            (times ? test_times : faults ? test_fault : test_variant)(deviation);
    if (!test_count) {
        printf("Bail out! MATRIX_SAMPLE selects nothing\n");
        return 2;
    }
    printf("1..%u\n", test_count);
    return failure_count > 0;
}
