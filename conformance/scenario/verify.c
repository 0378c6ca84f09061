#include "conformance/scenario/verify.h"

#include <stdlib.h>
#include <string.h>

#include "conformance/files/xml.h"
#include "conformance/scenario/probe.h"
#include "conformance/scenario/request.h"

static const char id_letters[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_";

struct verifier {
    struct scenario *scenario;
    const struct catalogue *catalogue;
    struct environment environment;
    struct known_rule example;
    struct buffer agents, ended; /* the names of agents connected, and rules ended, so far */
};

enum role step_role(struct values *values)
{
    unsigned role = ROLE_OWNER;
    keyword_parse(role_names, step_agent(values->step), &role);
    return value_keyword(values, "role", role_names, 0, role);
}

static void verify_requirements(const struct verifier *verifier, struct values *values,
                                const char *ids)
{
    struct buffer id = {0};
    while (ids && text_next_word(&ids, &id) && !values->problem.size) {
        struct suggestion suggestion = {.misspelt = buffer_text(&id)};
        if (strncmp(suggestion.misspelt, "x-", 2) == 0 ||
            catalogue_find(verifier->catalogue, suggestion.misspelt))
            continue;
        VECTOR_EACH (const struct catalogue_entry, entry, verifier->catalogue->entries)
            suggestion_offer(&suggestion, entry->id);
        values_fail(values, "there is no requirement \"%s\" (labels of your own begin with \"x-\")",
                    suggestion.misspelt);
        suggestion_print(&values->problem, &suggestion);
    }
    buffer_free(&id);
}

static void verify_rule_list(struct values *values, const char *attribute)
{
    const char *names = step_text(values->step, attribute);
    struct buffer name = {0};
    while (names && text_next_word(&names, &name))
        values_rule(values, buffer_text(&name));
    buffer_free(&name);
}

static void verify_agent(struct verifier *verifier, struct values *values)
{
    const struct step *step = values->step;
    const char *name = step_agent(step);
    if (name[strspn(name, id_letters)])
        values_fail(values, "agent=\"%s\" may hold letters, digits, - and _", name);
    if (step->kind == STEP_CONNECT || step->kind == STEP_OPEN) {
        verifier->scenario->roles[step_role(values)] = true;
        buffer_printf(&verifier->agents, "%s ", name);
    } else if (!words_contain(buffer_text(&verifier->agents), name)) {
        values_fail(values, "the agent \"%s\" has no earlier <open> or <connect>", name);
    }
}

static void verify_request(struct verifier *verifier, struct values *values)
{
    struct buffer bytes = {0};
    uint32_t tid = 0;
    verify_agent(verifier, values);
    request_build(values, &(struct sender){.next_tid = &tid}, &bytes);
    request_expectation(values);
    request_split(values);
    buffer_free(&bytes);
}

static void verify_wait(struct values *values)
{
    if (!step_text(values->step, "seconds") == !step_text(values->step, "expiry"))
        values_fail(values, "<wait> needs either \"seconds\" or \"expiry\"");
    value_duration(values, "seconds", 0);
    if (step_text(values->step, "expiry"))
        values_rule(values, step_text(values->step, "expiry"));
}

static void verify_check(struct values *values)
{
    if (!step_text(values->step, "equals") == !step_text(values->step, "differs"))
        values_fail(values, "<check> needs either \"equals\" or \"differs\"");
    value_text(values, "value", true);
    value_text(values, "equals", false);
    value_text(values, "differs", false);
}

/* For the steps whose attributes are plain: rules by name, numbers and flags. */
static void verify_plain(struct values *values)
{
    static const char *const lists[] = {"rules", "members", "includes", "excludes"};
    enum step_kind kind = values->step->kind;
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        verify_rule_list(values, lists[i]);
    if (kind == STEP_ARE || kind == STEP_GS || kind == STEP_GLC)
        values_rule(values, value_text(values, kind == STEP_ARE ? "rule" : "group", true));
    if (kind == STEP_KEEP)
        value_text(values, "rules", true);
    value_text(values, "lifetime", kind == STEP_GLC);
    value_number(values, "lifetime", UINT32_MAX, 0);
    value_number(values, "repeat", MOST_REPEATS, 1);
    value_keyword(values, "reset", flag_names, 0, false);
    value_keyword(values, "heard", flag_names, 0, true);
    request_split(values);
}

static void verify_step(struct verifier *verifier, struct values *values)
{
    const struct step *step = values->step;
    values_condition(values, step_text(step, "if"), NULL);
    verify_requirements(verifier, values, step_text(step, "checks"));
    if (step_is_request(step) || step->kind == STEP_OPEN)
        verify_request(verifier, values);
    else if (step->kind == STEP_WAIT)
        verify_wait(values);
    else if (step->kind == STEP_CHECK)
        verify_check(values);
    else if (step->kind == STEP_PACKET)
        probe_read(values);
    else
        verify_plain(values);
    if ((step->kind >= STEP_CONNECT && step->kind <= STEP_GLC) || step->kind == STEP_ARE)
        verify_agent(verifier, values);
}

/*
 * A disable rule ends what it meets, group steps read every rule, and the PID or GID of a rule
 * that has ended may at once be another scenario's.
 */
static bool reaches_other_rules(const struct verifier *verifier, const struct step *step)
{
    const char *named = step_text(step, step_text(step, "rule") ? "rule" : "group");
    return step->kind == STEP_PDR || (step->kind >= STEP_GL && step->kind <= STEP_GLC) ||
           (named && words_contain(buffer_text(&verifier->ended), named));
}

static void note_effects(struct verifier *verifier, struct values *values, const struct step *step)
{
    struct scenario *scenario = verifier->scenario;
    const char *name = step_text(step, "name");
    const char *hex = step_text(step, "hex");
    if (name && name[strspn(name, id_letters)])
        values_fail(values, "name=\"%s\" may hold letters, digits, - and _", name);
    if (name)
        environment_name_rule(&verifier->environment, name, &verifier->example);
    scenario->touches_rules |= (step->kind >= STEP_PRR && step->kind <= STEP_PLC) || hex;
    scenario->alone |= reaches_other_rules(verifier, step);
    const char *lifetime = step_text(step, "lifetime");
    const char *ended = step_text(step, step->kind == STEP_WAIT ? "expiry" : "rule");
    if (ended && (step->kind == STEP_WAIT || (lifetime && strcmp(lifetime, "0") == 0)))
        buffer_printf(&verifier->ended, "%s ", ended);
}

static void verify_heading(struct verifier *verifier, struct values *values)
{
    const char *id = verifier->scenario->id;
    bool sound = *id != '-' && *id != '.';
    for (const char *part = id; sound; part++) {
        size_t length = 0;
        while (part[length] && (part[length] == '.' || strchr(id_letters, part[length])))
            length++;
        part += length;
        sound = length > 0 && (*part == '/' || !*part);
        if (!*part)
            break;
    }
    if (!sound)
        values_fail(values,
                    "the id \"%s\" must be parts of letters, digits, \".\", \"-\" and \"_\", "
                    "joined by \"/\"",
                    id);
    values_condition(values, verifier->scenario->needs, NULL);
    verify_requirements(verifier, values, verifier->scenario->checks);
    if (!verifier->scenario->steps.count)
        values_fail(values, "the scenario has no step");
}

/* Returns the line of the first problem. Names from a pipeline count only after it. */
static unsigned verify_steps(struct verifier *verifier, struct values *values)
{
    const struct scenario *scenario = verifier->scenario;
    for (size_t first = 0; first < scenario->steps.count;) {
        size_t end = first + 1 + scenario->steps.items[first].children;
        for (size_t i = first; i < 2 * end - first; i++) {
            values->step = &scenario->steps.items[i < end ? i : i - end + first];
            if (i < end)
                verify_step(verifier, values);
            else
                note_effects(verifier, values, values->step);
            if (values->problem.size)
                return values->step->line;
        }
        first = end;
    }
    return 0;
}

bool scenario_verify(struct scenario *scenario, const struct catalogue *catalogue,
                     struct buffer *error)
{
    static const struct features features = {.capabilities = {.internal_versions = IP_V4,
                                                              .external_versions = IP_V4,
                                                              .max_lifetime = 60}};
    struct profile profile;
    profile_init(&profile);
    struct verifier verifier = {.scenario = scenario,
                                .catalogue = catalogue,
                                .environment = {.profile = &profile, .features = &features},
                                .example = {.action = RULE_ENABLE, .granted = 1}};
    for (size_t place = 0; place < LOCATION_COUNT; place++)
        verifier.example.at[place] =
            tuple_of_endpoint(&(struct endpoint){{IP_V4, {192, 0, 2, 1}}, 5004}, PROTOCOL_UDP);
    struct values values = {.environment = &verifier.environment};
    verify_heading(&verifier, &values);
    unsigned line = values.problem.size ? scenario->line : verify_steps(&verifier, &values);
    if (line)
        buffer_printf(error, "%s:%u: %s", scenario->path, line, buffer_text(&values.problem));
    values_free(&values);
    buffer_free(&verifier.agents);
    buffer_free(&verifier.ended);
    free(verifier.environment.rules.items);
    return line == 0;
}
