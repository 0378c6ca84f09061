#include "conformance/scenario/verify.h"

#include <string.h>

#include "conformance/config/xml.h"
#include "conformance/scenario/call_step.h"
#include "conformance/scenario/fill_step.h"
#include "conformance/scenario/packet_step.h"
#include "conformance/scenario/request.h"
#include "conformance/scenario/step_syntax.h"
#include "sim/midcom/status.h"

static const char id_characters[] =
    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_";

enum { FLOOD_REPEATS = 1000 };
enum { MOST_OCTETS = 256 << 20, MIN_REQUEST_OCTETS = 8 };

struct verifier {
    struct scenario *scenario;
    const struct catalogue *catalogue;
    struct environment environment;
    struct known_rule example;
    struct name_index agents, ended; /* the agents connected, and rules ended, so far */
    bool prefers_alone;              /* see `may_overlap` */
    uint32_t repeats;                /* of the current step's pipeline, or 1 */
    bool has_fill;
};

const struct keyword step_knock_transports[] = {{"plain", TRANSPORT_PLAIN},
                                                {"old-tls", TRANSPORT_OLD_TLS},
                                                {"anonymous-tls", TRANSPORT_ANONYMOUS_TLS},
                                                {NULL, 0}};

static void add_interfaces(struct values *values, struct box_definition *box, const char *attribute,
                           enum side side)
{
    const char *names = step_text(values->step, attribute);
    struct buffer name = {0};
    while (names && text_next_word(&names, &name))
        if (!box_interface(box, buffer_text(&name)) &&
            !box_add_interface(box, buffer_text(&name), side))
            values_fail(values, "a box has up to %d interfaces, with names of up to 31 bytes",
                        MOST_INTERFACES);
    buffer_free(&name);
}

void step_configure_box(struct values *values, struct box_definition *box)
{
    box->max_rules = value_number(values, "max-rules", UINT32_MAX / 2, (uint32_t)box->max_rules);
    box->max_sessions =
        value_number(values, "max-sessions", UINT32_MAX, (uint32_t)box->max_sessions);
    value_number(values, "pool-size", UINT16_MAX, 0); /* the step applies it to the NAT itself */
    box->idle_timeout = value_duration(values, "idle-timeout", box->idle_timeout);
    box->also_traditional =
        value_keyword(values, "also-traditional", flag_names, 0, box->also_traditional);
    add_interfaces(values, box, "inside-interfaces", SIDE_INSIDE);
    add_interfaces(values, box, "outside-interfaces", SIDE_OUTSIDE);
}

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
        const struct catalogue_entry *entry = catalogue_find(verifier->catalogue, buffer_text(&id));
        catalogue_check_id(verifier->catalogue, buffer_text(&id), &values->problem);
        if (entry && entry->protocol != verifier->scenario->protocol)
            values_fail(values, "the requirement \"%s\" needs a scenario with protocol=\"%s\"",
                        entry->id, entry->protocol->name);
    }
    buffer_free(&id);
}

static void verify_agent(struct verifier *verifier, struct values *values)
{
    const struct step *step = values->step;
    const char *name = step_agent(step);
    if (name[strspn(name, id_characters)])
        values_fail(values, "agent=\"%s\" may hold letters, digits, - and _", name);
    if (step->kind == STEP_CONNECT || step->kind == STEP_OPEN) {
        verifier->scenario->roles[step_role(values)] = true;
        name_index_set(&verifier->agents, name, 0);
    } else if (!name_index_find(&verifier->agents, name)) {
        values_fail(values, "the agent \"%s\" has no earlier <open> or <connect>", name);
    }
}

static void verify_request(struct verifier *verifier, struct values *values)
{
    struct buffer bytes = {0};
    uint32_t tid = 0;
    verify_agent(verifier, values);
    request_build(values, &(struct sender){.next_tid = &tid}, &bytes);
    verifier->scenario->octets +=
        (uint64_t)MAX_OF(bytes.size, (size_t)MIN_REQUEST_OCTETS) * verifier->repeats;
    if (verifier->scenario->octets > MOST_OCTETS)
        values_fail(values, "the file sends more than %d MB, counting each case and repeat",
                    MOST_OCTETS >> 20);
    if (verifier->scenario->semantic)
        value_keyword(values, "expect", midcom_status_names, 0, MIDCOM_OK);
    else
        request_expectation(values);
    const char *other = step_text(values->step, "copy");
    if (other && !name_index_find(&verifier->agents, other))
        values_fail(values, "the agent \"%s\" has no earlier <open> or <connect>", other);
    request_split(values);
    value_keyword(values, "may-end", flag_names, 0, false);
    buffer_free(&bytes);
}

static void verify_wait(struct values *values, bool semantic)
{
    bool for_rules = step_text(values->step, "expiry") || step_text(values->step, "each");
    if (!step_text(values->step, "seconds") == !for_rules)
        values_fail(values, "<wait> needs either \"seconds\" or \"expiry\"");
    value_duration(values, "seconds", 0);
    if (semantic && for_rules)
        values_fail(values, "with level=\"semantic\", <wait> takes \"seconds\", not \"expiry\"");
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

/* For the steps whose attributes are only rule names, numbers and keywords. */
static void verify_simple(struct values *values)
{
    values_check_rules(values, "rules");
    value_text(values, "rules", values->step->kind == STEP_KEEP);
    value_number(values, "repeat", MOST_REPEATS, 1);
    value_number(values, "stride", MOST_STRIDE, 1);
    value_keyword(values, "reset", flag_names, 0, false);
    value_keyword(values, "transport", step_knock_transports, 0, 0);
    request_split(values);
}

static void verify_fill(struct verifier *verifier, struct values *values)
{
    const struct step *step = values->step;
    struct scenario *scenario = verifier->scenario;
    fill_step_read(values);
    if (step->kind == STEP_REFILL && !verifier->has_fill)
        values_fail(values, "<refill> needs an earlier <fill>");
    if (step->kind == STEP_FILL && !step->children)
        values_fail(values, "<fill> holds requests, or one <open>");
    verifier->has_fill = scenario->alone = scenario->touches_rules = true;
    /* Scenarios that touch no rule would still compete for sessions. */
    scenario->disrupts |= step->children && step[1].kind == STEP_OPEN;
}

static void verify_call(const struct verifier *verifier, struct values *values)
{
    struct call_step call = call_step_read(values);
    if (call.standby && !name_index_find(&verifier->agents, call.standby))
        values_fail(values, "no earlier step opens the standby \"%s\"", call.standby);
    script_free(&call.script);
}

static void verify_step(struct verifier *verifier, struct values *values)
{
    const struct step *step = values->step;
    values_condition(values, step_text(step, "if"), NULL);
    verify_requirements(verifier, values, step_text(step, "checks"));
    if (step_text(step, "each"))
        values_rule(values, step_text(step, "each"));
    if (step_text(step, "each") && (step_text(step, "repeat") || step_text(step, "expiry")))
        values_fail(values, "\"each\" excludes \"repeat\" and \"expiry\"");
    const struct step_syntax *syntax = step->protocol->syntax;
    bool needs_agent = syntax->verify && syntax->verify(values, verifier->scenario);
    if (step->kind == STEP_CONFIGURE && step != verifier->scenario->steps.items)
        values_fail(values, "<configure> must be the first step");
    if (step_is_request(step) || step->kind == STEP_OPEN)
        verify_request(verifier, values);
    else if (step->kind == STEP_WAIT)
        verify_wait(values, verifier->scenario->semantic);
    else if (step->kind == STEP_CHECK)
        verify_check(values);
    else if (step->kind == STEP_CONFIGURE)
        step_configure_box(values, &(struct box_definition){0});
    else if (step->kind == STEP_CALL)
        verify_call(verifier, values);
    else if (step_is_packet_step(step))
        packet_step_verify(values, verifier->scenario);
    else if (step->kind == STEP_FILL || step->kind == STEP_REFILL)
        verify_fill(verifier, values);
    else if (step->kind != STEP_OWN)
        verify_simple(values);
    if (needs_agent || (step->kind >= STEP_CONNECT && step->kind <= STEP_CALL))
        verify_agent(verifier, values);
}

static bool is_only_for_simulation(const struct step *step)
{
    return step_text(step, "if") && text_has_word(step_text(step, "if"), "simulated");
}

/* Whether it lies within the scenario's own addresses. `text` may be NULL. */
static bool is_own_endpoint(const char *text)
{
    return text && (strncmp(text, "$host", 5) == 0 || strncmp(text, "$peer", 5) == 0) &&
           !strchr(text, '/');
}

static void note_effects(struct verifier *verifier, struct values *values)
{
    const struct step *step = values->step;
    struct scenario *scenario = verifier->scenario;
    const char *name = step_text(step, "name");
    struct step_effects effects = scenario->protocol->syntax->effects(values);
    if (name && name[strspn(name, id_characters)])
        values_fail(values, "name=\"%s\" may hold letters, digits, - and _", name);
    if (name)
        environment_name_rule(&verifier->environment, name, &verifier->example);
    scenario->touches_rules |=
        effects.touches_rules || step->kind == STEP_CALL || step->kind == STEP_DELAY;
    scenario->sends_packets |= step_is_packet_step(step) || step->kind == STEP_CALL;
    /* A model of the target's grants would show nothing here that one packet does not. */
    if (step_is_packet_step(step) && step->kind != STEP_PACKET && !scenario->implied_need)
        scenario->implied_need = "dataplane";
    if (step->kind == STEP_RESTART || step->kind == STEP_END_SESSIONS) {
        scenario->disrupts = scenario->alone = true;
        scenario->implied_need = step_name(step);
    }
    /* A flood can delay messages whose timing another scenario checks. */
    if (step->kind == STEP_PIPELINE &&
        value_number(values, "repeat", MOST_REPEATS, 1) >= FLOOD_REPEATS)
        scenario->disrupts = scenario->alone = true;
    bool configures = step->kind == STEP_CONFIGURE && !is_only_for_simulation(step);
    if (configures || scenario->semantic || effects.needs_simulation)
        scenario->implied_need = "simulated";
    scenario->roles[ROLE_OWNER] |= step->kind == STEP_KNOCK;
    /* The PID or GID of a rule that has ended may be reused at once for another scenario's rule. */
    const char *named = step_text(step, step_text(step, "rule") ? "rule" : "group");
    struct buffer word = {0};
    bool confined = is_own_endpoint(step_text(step, "internal")) &&
                    is_own_endpoint(step_text(step, "external"));
    scenario->alone |= effects.reaches_other_rules && !confined;
    scenario->reaches_other_rules |= effects.reaches_other_rules;
    verifier->prefers_alone |= effects.reaches_other_rules;
    for (const char *rest = named; rest && text_next_word(&rest, &word);)
        verifier->prefers_alone |= name_index_find(&verifier->ended, buffer_text(&word)) != NULL;
    const char *ended = effects.ends_rule ? named : step_text(step, "expiry");
    while (ended && text_next_word(&ended, &word))
        name_index_set(&verifier->ended, buffer_text(&word), 0);
    buffer_free(&word);
}

static void verify_root(struct verifier *verifier, struct values *values)
{
    const char *id = verifier->scenario->id;
    bool valid = *id != '-' && *id != '.';
    for (const char *part = id; valid; part++) {
        size_t length = 0;
        while (part[length] && (part[length] == '.' || strchr(id_characters, part[length])))
            length++;
        part += length;
        valid = length > 0 && (*part == '/' || !*part);
        if (!*part)
            break;
    }
    if (!valid)
        values_fail(values,
                    "the id \"%s\" must be parts of letters, digits, \".\", \"-\" and \"_\", "
                    "joined by \"/\"",
                    id);
    values_condition(values, verifier->scenario->needs, NULL);
    verify_requirements(verifier, values, verifier->scenario->checks);
    if (verifier->scenario->semantic && !verifier->scenario->protocol->syntax->has_semantic_level)
        values_fail(values, "level=\"semantic\" is not available for %s",
                    verifier->scenario->protocol->codec->title);
    if (!verifier->scenario->steps.count != verifier->scenario->generated)
        values_fail(values, verifier->scenario->generated ? "a generated scenario takes no step"
                                                          : "the scenario has no step");
    if (verifier->scenario->generated)
        verifier->scenario->alone = verifier->scenario->touches_rules = true;
}

/* Returns the line of the first problem. Names from a pipeline count only after it. */
static unsigned verify_steps(struct verifier *verifier, struct values *values)
{
    const struct scenario *scenario = verifier->scenario;
    for (size_t first = 0, end = 0; first < scenario->steps.count; first = end) {
        end = first + 1 + scenario->steps.items[first].children;
        values->step = &scenario->steps.items[first];
        verifier->repeats = value_number(values, "repeat", MOST_REPEATS, 1);
        for (size_t i = first; i < end; i++) {
            values->step = &scenario->steps.items[i];
            verify_step(verifier, values);
            if (values->problem.size)
                return values->step->line;
        }
        for (size_t i = first; i < end && !values->problem.size; i++) {
            values->step = &scenario->steps.items[i];
            note_effects(verifier, values);
        }
        if (values->problem.size)
            return values->step->line;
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
    struct verifier verifier = {
        .scenario = scenario,
        .catalogue = catalogue,
        .environment = {.profile = &profile, .features = &features, .ip = scenario->ip},
        .example = {.action = RULE_ENABLE, .granted = 1}};
    for (size_t place = 0; place < LOCATION_COUNT; place++)
        verifier.example.at[place] =
            tuple_of_endpoint(&(struct endpoint){{IP_V4, {192, 0, 2, 1}}, 5004}, IP_PROTOCOL_UDP);
    struct values values = {.environment = &verifier.environment};
    verify_root(&verifier, &values);
    unsigned line = values.problem.size ? scenario->line : verify_steps(&verifier, &values);
    scenario->alone_if_near &= !scenario->alone;
    scenario->may_overlap = verifier.prefers_alone && !scenario->alone && !scenario->alone_if_near;
    scenario->alone |= verifier.prefers_alone || scenario->alone_if_near;
    if (line)
        buffer_printf(error, "%s:%u: %s", scenario->path, line, buffer_text(&values.problem));
    values_free(&values);
    name_index_free(&verifier.agents);
    name_index_free(&verifier.ended);
    environment_free(&verifier.environment);
    return line == 0;
}
