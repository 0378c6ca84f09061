/*
 * Tests that no box can dodge the suite with an excuse, in virtual time, and prints TAP.
 *
 * A run on the reference box finds the classes of requests that the suite sends: each request type
 * with each class of valid parameters, and with each refusal that it gets. Each class is crossed
 * with each excuse, and no such box may get exit status 0, unless a ruling tolerates its answer
 * with a note.
 *
 *   dodges [TEXT...]  tries the boxes whose names hold one of the texts, or all
 *
 * MATRIX_PROTOCOL selects one protocol, MATRIX_SEED sets the seed, and MATRIX_SAMPLE=N takes one
 * box in N.
 */
#include "tests/matrix/dodges.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "conformance/config/box_file.h"
#include "conformance/runner/suite_run.h"
#include "conformance/scenario/selection.h"
#include "sim/midcom/codec.h"
#include "tests/matrix/sample.h"

enum { SCENARIOS_PER_CLASS = 2 };

struct class
{
    uint16_t request;
    const struct request_class *valid; /* or NULL, for the requests that get `refusal` */
    uint16_t refusal;
    bool seen; /* in the current scenario */
    scenario_list scenarios;
};

static VECTOR(const struct dodge_table *) tables;
static struct catalogue catalogue;
static const struct dodge_table *table;
static scenario_list scenarios, sanity;
static VECTOR(struct class) classes;
static unsigned test_count, failure_count;
static uint64_t seed = 1, interval = 1;
static char **texts; /* ends with NULL */
static size_t statuses[EXIT_NOT_JUDGED + 1], noted_count;
static bool had_notes; /* in the latest run */

void dodges_register(const struct dodge_table *registered)
{
    *VECTOR_PUSH(tables) = registered;
}

static bool leaves_choice(const struct transit *transit)
{
    return table->leaves_choice && table->leaves_choice(transit);
}

static bool is_of_class(const struct transit *transit, const struct class *class, bool is_request)
{
    if (transit->connection->request_type != class->request || is_request != !!class->valid)
        return false;
    if (!is_request)
        return transit->type == class->refusal && !leaves_choice(transit);
    return table->is_served(transit) && (!class->valid->holds || class->valid->holds(transit));
}

static void survey(struct transit *transit, bool is_request)
{
    bool known = false;
    VECTOR_EACH (struct class, class, classes)
        if (is_of_class(transit, class, is_request))
            known = class->seen = true;
    if (!known && !is_request && !leaves_choice(transit) &&
        table->protocol->codec->class_of(transit->type) == MESSAGE_NEGATIVE)
        *VECTOR_PUSH(classes) =
            (struct class){transit->connection->request_type, NULL, transit->type, true};
}

static void survey_request(struct transit *transit)
{
    survey(transit, true);
}

/* A request of a valid class may have a defect too, so only a success shows that the class is sent.
 */
static void survey_message(struct transit *transit)
{
    if (table->protocol->codec->class_of(transit->type) != MESSAGE_NEGATIVE)
        return;
    VECTOR_EACH (struct class, class, classes)
        class->seen &= !class->valid || class->request != transit->connection->request_type;
    survey(transit, false);
}

static void on_surveyed(struct suite_run_observer *observer, const struct suite *suite,
                        const struct result *result)
{
    (void)observer;
    (void)suite;
    VECTOR_EACH (struct class, class, classes) {
        VECTOR_EACH (struct scenario *, scenario, scenarios)
            if (class->seen && *scenario == result->scenario &&
                class->scenarios.count < SCENARIOS_PER_CLASS)
                *VECTOR_PUSH(class->scenarios) = *scenario;
        class->seen = false;
    }
}

static void dodge_request(struct transit *transit)
{
    if (is_of_class(transit, transit->layer->deviation->parameters, true))
        table->excuse(transit, (uint16_t)transit->value, true);
}

static void dodge_message(struct transit *transit)
{
    if (is_of_class(transit, transit->layer->deviation->parameters, false))
        table->excuse(transit, (uint16_t)transit->value, false);
}

/* Gaps are ignored unless `list` is the whole suite, since other scenarios might fill them. */
static enum exit_status run_on(const struct box_definition *box, const struct deviation *deviation,
                               const scenario_list *list, struct suite_run_observer *observer)
{
    struct profile profile;
    struct simulated_testbed simulated;
    struct run run = {.catalogue = &catalogue};
    profile_init(&profile);
    profile_take_agents(&profile, box);
    simulated_testbed_init(&simulated, box, deviation, NULL);
    struct suite *suite = VECTOR_PUSH(run.suites);
    suite->name = memory_copy_text(box->name);
    suite_run_execute(&(struct suite_run_plan){list, &sanity, &catalogue, &profile, .seed = seed,
                                               .jobs = 1, .observer = observer},
                      &simulated.testbed, suite);
    struct tally tally = run_tally(&run);
    had_notes = tally.with_notes > 0;
    bool decided = list == &scenarios || had_notes || tally.verdicts[VERDICT_FAIL] ||
                   tally.verdicts[VERDICT_ERROR];
    enum exit_status status = decided ? run_exit_status(&run, NULL) : EXIT_PASSED;
    simulated_testbed_free(&simulated);
    profile_free(&profile);
    run_free(&run);
    return status;
}

static void print_name(struct buffer *out, const struct box_definition *box,
                       const struct class *class, uint16_t excuse)
{
    const struct codec *codec = table->protocol->codec;
    buffer_printf(out, "%s %s: ", table->protocol->name, box->name);
    codec->print_type(out, class->request);
    buffer_printf(out, ", %s", class->valid ? class->valid->name : "due ");
    if (!class->valid)
        codec->print_type(out, class->refusal);
    buffer_print(out, ", gets ");
    codec->print_type(out, excuse);
}

static bool is_chosen(const char *name)
{
    bool named = !*texts;
    for (char **text = texts; *text; text++)
        named |= strstr(name, *text) != NULL;
    return named && sample_includes(seed, name, interval);
}

static void test_dodge(const struct box_definition *box, const struct class *class, uint16_t excuse,
                       const char *name)
{
    struct deviation dodge = {.protocol = table->protocol,
                              .value = excuse,
                              .parameters = class,
                              .on_request = dodge_request,
                              .on_message = dodge_message};
    enum exit_status status = run_on(box, &dodge, &class->scenarios, NULL);
    if (status == EXIT_PASSED && !had_notes)
        status = run_on(box, &dodge, &scenarios, NULL);
    bool dodged = status == EXIT_PASSED && !had_notes;
    printf("%s %u - %s\n", dodged ? "not ok" : "ok", ++test_count, name);
    if (dodged)
        printf("# exit status 0; see %s\n", class->scenarios.items[0]->id);
    fflush(stdout);
    failure_count += dodged;
    statuses[status]++;
    noted_count += status == EXIT_PASSED && had_notes;
}

static void test_class(const struct box_definition *box, const struct class *class)
{
    struct buffer name = {0};
    for (const uint16_t *excuse = table->excuses; *excuse; excuse++) {
        struct dodge dodge = {class->request, class->valid, class->refusal, *excuse};
        buffer_clear(&name);
        print_name(&name, box, class, *excuse);
        if (*excuse != class->refusal && !table->is_legal(&dodge) && is_chosen(buffer_text(&name)))
            test_dodge(box, class, *excuse, buffer_text(&name));
    }
    buffer_free(&name);
}

static void test_box(const struct box_definition *box)
{
    for (const uint16_t *request = table->requests; *request; request++)
        for (const struct request_class *valid = table->classes; valid->name; valid++)
            *VECTOR_PUSH(classes) = (struct class){*request, valid};
    run_on(box,
           &(struct deviation){.protocol = table->protocol,
                               .on_request = survey_request,
                               .on_message = survey_message},
           &scenarios, &(struct suite_run_observer){on_surveyed});
    VECTOR_EACH (struct class, class, classes) {
        if (class->scenarios.count)
            test_class(box, class);
        free(class->scenarios.items);
    }
    classes.count = 0;
}

static bool test_protocol(struct buffer *error)
{
    struct selection selection = {.protocols = protocol_set_of(table->protocol)};
    scenario_list all = {0};
    bool loaded = selection_load(&selection, &catalogue, &all, error) &&
                  selection_load_sanity(&catalogue, table->protocol, &sanity, error);
    scenarios.count = 0;
    /* The excuses that generated sequences and fill steps provoke are not tested. */
    VECTOR_EACH (struct scenario *, scenario, all)
        if (!scenario_has_tag(*scenario, "heavy") && !(*scenario)->generated &&
            !scenario_has_tag(*scenario, "history"))
            *VECTOR_PUSH(scenarios) = *scenario;
    for (const char *const *name = table->boxes; loaded && *name; name++) {
        struct box_definition box;
        if ((loaded = box_load(&box, *name, table->protocol, error)))
            test_box(&box);
        box_definition_free(&box);
    }
    scenario_list_free(&all);
    scenario_list_free(&sanity);
    return loaded;
}

int main(int argc, char **argv)
{
    const char *only = getenv("MATRIX_PROTOCOL");
    struct buffer error = {0};
    texts = argv + (argc > 0);
    bool loaded = sample_read_setting("MATRIX_SEED", 0, &seed, &error) &&
                  sample_read_setting("MATRIX_SAMPLE", 1, &interval, &error) &&
                  catalogue_load(&catalogue, &error);
    for (size_t i = 0; loaded && i < tables.count; i++) {
        table = tables.items[i];
        loaded = (only && strcmp(only, table->protocol->name) != 0) || test_protocol(&error);
    }
    if (!loaded || !test_count) {
        printf("Bail out! %s\n", loaded ? "no box was tried" : buffer_text(&error));
        buffer_free(&error);
        return 2;
    }
    printf("# exit status 0 with a note: %zu boxes, 1: %zu, 3: %zu\n1..%u\n", noted_count,
           statuses[EXIT_VIOLATION], statuses[EXIT_NOT_JUDGED], test_count);
    return failure_count > 0;
}
