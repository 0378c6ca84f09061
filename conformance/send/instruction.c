#include "conformance/send/instruction.h"

#include <stdlib.h>
#include <string.h>

#include "conformance/scenario/request.h"

#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
#define NEW_RULE "name lifetime protocol range "
#define ENDPOINTS \
    "internal external internal-protocol external-protocol internal-range external-range"

/* Attributes that bend a message, such as tid and mangle, are left to scenarios. */
static const struct verb {
    const char *names;
    enum instruction_kind kind;
    enum step_kind step;
    const char *keys, *required;
} verbs[] = {
    {"per open", INSTRUCTION_REQUEST, STEP_PER, NEW_RULE ENDPOINTS " direction parity group gid",
     "internal external"},
    {"prr reserve", INSTRUCTION_REQUEST, STEP_PRR,
     NEW_RULE "parity mode inside-ip outside-ip group gid", ""},
    {"pea enable", INSTRUCTION_REQUEST, STEP_PEA, NEW_RULE ENDPOINTS " direction parity rule pid",
     "internal external"},
    {"pdr disable", INSTRUCTION_REQUEST, STEP_PDR, NEW_RULE ENDPOINTS, "internal external"},
    {"prl list", INSTRUCTION_REQUEST, STEP_PRL, "", ""},
    {"prs show", INSTRUCTION_REQUEST, STEP_PRS, "rule pid", ""},
    {"plc extend", INSTRUCTION_REQUEST, STEP_PLC, "rule pid lifetime", "lifetime"},
    {"delete", INSTRUCTION_REQUEST, STEP_PLC, "rule pid", ""},
    {"capabilities", INSTRUCTION_CAPABILITIES, STEP_SE, "", ""},
    {"watch", INSTRUCTION_WATCH, STEP_WAIT, "seconds events", ""},
};

static void offer_words(struct suggestion *suggestion, const char *words)
{
    struct buffer word = {0};
    while (text_next_word(&words, &word))
        suggestion_offer(suggestion, buffer_text(&word));
    buffer_free(&word);
}

static const struct verb *find_verb(const char *word, struct buffer *error)
{
    struct suggestion suggestion = {.misspelt = word};
    for (size_t i = 0; i < COUNT_OF(verbs); i++) {
        if (words_contain(verbs[i].names, word))
            return &verbs[i];
        offer_words(&suggestion, verbs[i].names);
    }
    buffer_printf(error, "there is no verb \"%s\"", word);
    if (words_contain("se sa st", word))
        buffer_print(error, "; the session is established and ended without one");
    else
        suggestion_print(error, &suggestion);
    return NULL;
}

/* A value may keep the quotes that it has in a scenario. */
static void add_attribute(struct step *step, const char *key, const char *value)
{
    int length = (int)strlen(value);
    int quoted = length >= 2 && strchr("\"'", value[0]) && value[length - 1] == value[0];
    *VECTOR_PUSH(step->attributes) = (struct attribute){
        memory_copy_text(key), text_format("%.*s", length - 2 * quoted, value + quoted)};
}

static bool names_rule(const struct step *step)
{
    return step_text(step, "rule") || step_text(step, "pid");
}

static void take_pair(struct values *values, struct step *step, const struct verb *verb,
                      const char *said, const char *word)
{
    char *key = text_format("%.*s", (int)strcspn(word, "="), word);
    struct suggestion suggestion = {.misspelt = key};
    if (!words_contain(verb->keys, key)) {
        values_fail(values, "%s has no key \"%s\"", said, key);
        offer_words(&suggestion, verb->keys);
        suggestion_print(&values->problem, &suggestion);
    } else if (step_text(step, key)) {
        values_fail(values, "%s is given twice", key);
    } else {
        add_attribute(step, key, strchr(word, '=') + 1);
    }
    free(key);
}

static void take_word(struct values *values, struct step *step, const struct verb *verb,
                      const char *said, const char *word)
{
    if (strchr(word, '='))
        take_pair(values, step, verb, said, word);
    else if (words_contain(verb->keys, "pid") && !names_rule(step))
        add_attribute(step, strspn(word, LETTERS) ? "rule" : "pid", word);
    else if (*verb->keys)
        values_fail(values, "\"%s\" is not KEY=VALUE; the keys of %s are: %s", word, said,
                    verb->keys);
    else
        values_fail(values, "%s takes nothing such as \"%s\"", said, word);
}

static void check_complete(struct values *values, const struct verb *verb, const char *said)
{
    const char *name = step_text(values->step, "name");
    struct buffer key = {0};
    if (words_contain(verb->keys, "pid") && !names_rule(values->step))
        values_fail(values, "%s needs a PID, or rule=NAME%s", said,
                    verb->step == STEP_PEA ? "; without a reservation, use open" : "");
    for (const char *rest = verb->required; text_next_word(&rest, &key);)
        if (!step_text(values->step, buffer_text(&key)))
            values_fail(values, "%s needs %s=...", said, buffer_text(&key));
    if (name && (!strspn(name, LETTERS) || name[strspn(name, LETTERS "0123456789-_")]))
        values_fail(values, "name=\"%s\" is not a letter followed by letters, digits, - and _",
                    name);
    buffer_free(&key);
}

static void read_limits(struct values *values, struct instruction *instruction)
{
    const char *seconds = step_text(values->step, "seconds");
    const char *events = step_text(values->step, "events");
    uint64_t count = 0;
    if (seconds && (!text_to_duration(seconds, &instruction->duration) || !instruction->duration ||
                    instruction->duration > LONGEST_WAIT))
        values_fail(values, "seconds=\"%s\" is not a number above 0, up to a year", seconds);
    if (events && (!text_to_number(events, UINT32_MAX, &count) || !count))
        values_fail(values, "events=\"%s\" is not a whole number above 0", events);
    instruction->events = (uint32_t)count;
}

bool instruction_parse(struct instruction *instruction, const char *const *words, size_t count,
                       struct buffer *error)
{
    const struct verb *verb = find_verb(words[0], error);
    *instruction = (struct instruction){0};
    if (!verb)
        return false;
    struct values values = {.step = &instruction->step};
    instruction->kind = verb->kind;
    instruction->step.kind = verb->step;
    for (size_t i = 1; i < count && !values.problem.size; i++)
        take_word(&values, &instruction->step, verb, words[0], words[i]);
    if (strcmp(words[0], "delete") == 0)
        add_attribute(&instruction->step, "lifetime", "0");
    check_complete(&values, verb, words[0]);
    read_limits(&values, instruction);
    bool valid = !values.problem.size;
    buffer_print(error, buffer_text(&values.problem));
    values_free(&values);
    return valid;
}

void instruction_free(struct instruction *instruction)
{
    VECTOR_EACH (struct attribute, attribute, instruction->step.attributes) {
        free(attribute->name);
        free(attribute->value);
    }
    free(instruction->step.attributes.items);
}

static void check_endpoint(struct values *values, const struct tuple *tuple, const char *key)
{
    if (tuple->protocol_only)
        return;
    if (tuple->prefix_length > ip_bits(tuple->address.version))
        values_fail(values, "the %s prefix is longer than its address", key);
    if (!tuple->range)
        values_fail(values, "the %s range must be at least 1", key);
    if (tuple_names_ports(tuple) && tuple->range != RANGE_ALL &&
        tuple->port + tuple->range - 1 > UINT16_MAX)
        values_fail(values, "the %s range passes port 65535", key);
}

/* Scenarios may send values that RFC 4540 4.3.8 to 4.3.10 leave undefined. An agent may not. */
static void check_defined(struct values *values, const struct simco3_message *request)
{
    const struct reserve_parameters *reserve = &request->reserve;
    const struct enable_parameters *enable = &request->enable;
    if (simco3_has(request, SIMCO3_INTERNAL)) {
        check_endpoint(values, &request->tuples[A0_INTERNAL], "internal");
        check_endpoint(values, &request->tuples[A3_EXTERNAL], "external");
    }
    if (simco3_has(request, SIMCO3_ENABLE)) {
        if (!keyword_name(direction_names, enable->direction))
            values_fail(values, "the direction must be in, out or both");
        if (enable->parity != PARITY_ANY && enable->parity != PARITY_SAME)
            values_fail(values, "the parity of a pinhole must be any or same");
    }
    if (!simco3_has(request, SIMCO3_RESERVE))
        return;
    if (reserve->parity == PARITY_SAME)
        values_fail(values, "the parity of a reservation must be any, odd or even");
    if (!keyword_name(nat_mode_names, reserve->nat_mode))
        values_fail(values, "the mode must be traditional or twice");
    if (reserve->inside_version > IP_V6 || reserve->outside_version > IP_V6)
        values_fail(values, "inside-ip and outside-ip must be any, ipv4 or ipv6");
    if (!reserve->range)
        values_fail(values, "the range must be at least 1");
}

/* A lone * has no IP version of its own, and takes that of the other endpoint if it can. */
static void follow_version(struct tuple *tuple, const struct tuple *other, uint8_t offered)
{
    if (tuple->protocol_only && !other->protocol_only && offered & other->address.version)
        tuple->address.version = other->address.version;
}

bool instruction_request(struct values *values, struct simco3_message *request)
{
    const struct capabilities *can = &values->environment->features->capabilities;
    struct tuple *tuples = request->tuples;
    struct buffer bytes = {0};
    uint32_t tid = 0;
    request_build(values, &(struct sender){.next_tid = &tid}, &bytes);
    /* A policy request borrows nothing from its frame. */
    simco3_decode(buffer_span(&bytes), request, NULL);
    buffer_free(&bytes);
    follow_version(&tuples[A0_INTERNAL], &tuples[A3_EXTERNAL], can->internal_versions);
    follow_version(&tuples[A3_EXTERNAL], &tuples[A0_INTERNAL], can->external_versions);
    check_defined(values, request);
    return !values->problem.size;
}
