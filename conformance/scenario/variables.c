/* The variables of a scenario, such as $host and $rtp.outside. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "conformance/scenario/values.h"

static const char name_characters[] =
    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_";

enum ip_version environment_version(const struct environment *environment, enum side side)
{
    const struct capabilities *can = &environment->features->capabilities;
    uint8_t own = side == SIDE_INSIDE ? can->internal_versions : can->external_versions;
    uint8_t common = can->internal_versions & can->external_versions;
    if (environment->ip != IP_ANY)
        return environment->ip;
    return (common ? common : own) == IP_V6 ? IP_V6 : IP_V4;
}

struct named_rule *environment_rule(const struct environment *environment, const char *name)
{
    const size_t *place = name_index_find(&environment->rule_places, name);
    return place ? &environment->rules.items[*place] : NULL;
}

void environment_name_rule(struct environment *environment, const char *name,
                           const struct known_rule *rule)
{
    struct named_rule *named = environment_rule(environment, name);
    if (!named) {
        name_index_set(&environment->rule_places, name, environment->rules.count);
        named = VECTOR_PUSH(environment->rules);
    }
    named->name = name;
    named->rule = rule;
    if (rule && (!named->all.count || named->all.items[named->all.count - 1] != rule))
        *VECTOR_PUSH(named->all) = rule;
}

struct named_rule *environment_active_rules(const struct environment *environment, const char *name)
{
    struct named_rule *named = environment_rule(environment, name);
    size_t kept = 0;
    if (!named)
        return NULL;
    VECTOR_EACH (const struct known_rule *, rule, named->all)
        if ((*rule)->end == RULE_LIVES)
            named->all.items[kept++] = *rule;
    named->all.count = kept;
    return named;
}

void environment_free(struct environment *environment)
{
    VECTOR_EACH (struct named_rule, named, environment->rules)
        free(named->all.items);
    free(environment->rules.items);
    name_index_free(&environment->rule_places);
}

const struct known_rule *values_rule(struct values *values, const char *name)
{
    const struct named_rule *named = environment_rule(values->environment, name);
    if (values->problem.size)
        return NULL;
    if (named && named->rule)
        return named->rule;
    values->ungranted = named != NULL;
    values_fail(values,
                named ? "the rule \"%s\" was not granted" : "no earlier step names a rule \"%s\"",
                name);
    struct suggestion suggestion = {.misspelt = name};
    VECTOR_EACH (const struct named_rule, other, values->environment->rules)
        if (!named)
            suggestion_offer(&suggestion, other->name);
    suggestion_print(&values->problem, &suggestion);
    return NULL;
}

void values_check_rules(struct values *values, const char *attribute)
{
    const char *names = step_text(values->step, attribute);
    struct buffer name = {0};
    while (names && text_next_word(&names, &name))
        values_rule(values, buffer_text(&name));
    buffer_free(&name);
}

static void print_address(struct buffer *out, const struct ip_address *address, unsigned length)
{
    bool v6 = address->version == IP_V6;
    buffer_print(out, v6 ? "[" : "");
    ip_print(out, address);
    buffer_print(out, v6 ? "]" : "");
    if (length != ip_bits(address->version))
        buffer_printf(out, "/%u", length);
}

/* Consumes any number of +N and -N. */
static int64_t take_offset(const char **text)
{
    int64_t offset = 0;
    while ((**text == '+' || **text == '-') && (*text)[1] >= '0' && (*text)[1] <= '9') {
        char *end = NULL;
        long long term = strtoll(*text, &end, 10);
        offset += MAX_OF(MIN_OF(term, UINT32_MAX + 1LL), -(long long)UINT32_MAX);
        *text = end;
    }
    return offset;
}

enum address_form { ONE_HOST, FOUR_HOSTS, ANY_HOST, HOST_OF_ROUND };

enum { HOSTS_FOR_ROUNDS = 5 };

static const struct address_variable {
    const char *name;
    enum side side;
    enum ip_version version;
    enum address_form form;
    int position; /* in the address slot */
} address_variables[] = {
    {"host", SIDE_INSIDE, IP_ANY, ONE_HOST, 1},
    {"peer", SIDE_OUTSIDE, IP_ANY, ONE_HOST, 1},
    {"host2", SIDE_INSIDE, IP_ANY, ONE_HOST, 2},
    {"peer2", SIDE_OUTSIDE, IP_ANY, ONE_HOST, 2},
    {"host4", SIDE_INSIDE, IP_V4, ONE_HOST, 1},
    {"peer4", SIDE_OUTSIDE, IP_V4, ONE_HOST, 1},
    {"host6", SIDE_INSIDE, IP_V6, ONE_HOST, 1},
    {"peer6", SIDE_OUTSIDE, IP_V6, ONE_HOST, 1},
    {"hosts", SIDE_INSIDE, IP_ANY, FOUR_HOSTS, 0},
    {"peers", SIDE_OUTSIDE, IP_ANY, FOUR_HOSTS, 0},
    {"any-host", SIDE_INSIDE, IP_ANY, ANY_HOST, 0},
    {"any-peer", SIDE_OUTSIDE, IP_ANY, ANY_HOST, 0},
    {"round-host", SIDE_INSIDE, IP_ANY, HOST_OF_ROUND, 2},
    {"round-peer", SIDE_OUTSIDE, IP_ANY, HOST_OF_ROUND, 2},
};

static void expand_address(struct values *values, const struct address_variable *variable,
                           int64_t offset)
{
    const struct environment *environment = values->environment;
    enum ip_version version =
        variable->version ? variable->version : environment_version(environment, variable->side);
    const struct ip_prefix *network =
        profile_network(environment->profile, variable->side, version);
    int64_t position = variable->position + offset;
    if (variable->form == HOST_OF_ROUND)
        position += environment->round % HOSTS_FOR_ROUNDS;
    if (position < 0 || position >= 1 << ADDRESS_SLOT_BITS) {
        values_fail(values, "$%s%+" PRId64 " lies outside the scenario's own %d addresses",
                    variable->name, offset, 1 << ADDRESS_SLOT_BITS);
        return;
    }
    struct ip_address address =
        ip_add(profile_address_slot_start(network, environment->slot), (uint32_t)position);
    if (environment->own_host.version == version && variable->side == SIDE_INSIDE && position == 1)
        address = environment->own_host;
    unsigned length = ip_bits(version) - (variable->form == FOUR_HOSTS ? 2U : 0U);
    if (variable->form == ANY_HOST)
        length = 0;
    address = ip_mask(address, length);
    print_address(&values->text, &address, length);
}

static void expand_built_in(struct values *values, const char *name, int64_t offset)
{
    const struct environment *environment = values->environment;
    const struct keyword numbers[] = {
        {"max-lifetime", environment->features->capabilities.max_lifetime},
        {"unused-pid", environment->unused_pid},
        {"unused-gid", environment->unused_gid},
        {"telltale-lifetime", SENTINEL_LIFETIME},
        {"port", FIRST_OWN_PORT + (unsigned)environment->port_offset},
        {"i", environment->iteration},
    };
    struct suggestion suggestion = {.misspelt = name};
    for (size_t i = 0; i < COUNT_OF(address_variables); i++) {
        if (strcmp(name, address_variables[i].name) == 0) {
            expand_address(values, &address_variables[i], offset);
            return;
        }
    }
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        if (strcmp(name, numbers[i].name) == 0) {
            int64_t value = MIN_OF(numbers[i].value + offset, (int64_t)UINT32_MAX);
            buffer_printf(&values->text, "%" PRId64, MAX_OF(value, 0));
            return;
        }
    }
    if (values->problem.size)
        return;
    for (size_t i = 0; i < COUNT_OF(address_variables); i++)
        suggestion_offer(&suggestion, address_variables[i].name);
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        suggestion_offer(&suggestion, numbers[i].name);
    values_fail(values, "there is no variable $%s", name);
    suggestion_print(&values->problem, &suggestion);
}

/* Where packets go for that place. A port that the NAT leaves open is the endpoint's own. */
static struct tuple effective_tuple(const struct known_rule *rule, enum location place)
{
    struct tuple tuple = rule->at[place == A1_INSIDE && !rule->has_inside ? A3_EXTERNAL : place];
    const struct tuple *endpoint = &rule->at[place == A1_INSIDE ? A3_EXTERNAL : A0_INTERNAL];
    bool mapped = place == A1_INSIDE || place == A2_OUTSIDE;
    if (mapped && rule->action == RULE_ENABLE && !tuple_names_ports(&tuple))
        tuple.port = tuple_first_port(endpoint);
    return tuple;
}

enum { FIELD_PID = 2 * LOCATION_COUNT, FIELD_GID, FIELD_LIFETIME };

static const struct keyword rule_fields[] = {
    {"internal", A0_INTERNAL},
    {"inside", A1_INSIDE},
    {"outside", A2_OUTSIDE},
    {"external", A3_EXTERNAL},
    {"inside-address", LOCATION_COUNT + A1_INSIDE},
    {"outside-address", LOCATION_COUNT + A2_OUTSIDE},
    {"pid", FIELD_PID},
    {"gid", FIELD_GID},
    {"lifetime", FIELD_LIFETIME},
    {NULL, 0},
};

static void expand_tuple(struct values *values, const struct known_rule *rule, unsigned field,
                         int64_t offset)
{
    struct tuple tuple = effective_tuple(rule, field % LOCATION_COUNT);
    if (tuple.address.version != IP_V4 && tuple.address.version != IP_V6)
        values_fail(values, "the rule has no %s tuple",
                    keyword_name(location_names, field % LOCATION_COUNT));
    print_address(&values->text, &tuple.address, tuple_fixed_bits(&tuple));
    /* Ports wrap around and skip 0, so that any offset gives a valid port. */
    if (field < LOCATION_COUNT && tuple_names_ports(&tuple))
        buffer_printf(&values->text, ":%" PRId64,
                      ((tuple.port - 1 + offset) % UINT16_MAX + UINT16_MAX) % UINT16_MAX + 1);
}

/* Adds to a decimal number of any length. The sum must not be negative. */
static void print_sum(struct buffer *out, const char *digits, int64_t offset)
{
    char *sum = text_format("%020d%s", 0, digits);
    for (size_t i = strlen(sum); offset && i-- > 0;) {
        offset += sum[i] - '0';
        int64_t digit = (offset % 10 + 10) % 10;
        sum[i] = (char)('0' + digit);
        offset = (offset - digit) / 10;
    }
    size_t zeroes = strspn(sum, "0");
    buffer_print(out, sum[zeroes] ? sum + zeroes : "0");
    free(sum);
}

static bool exceeds_32_bits(const char *digits)
{
    uint64_t number = 0;
    return digits && !text_to_number(digits, UINT32_MAX, &number);
}

static void expand_rule_field(struct values *values, const char *name, const char *field_name,
                              int64_t offset)
{
    const struct known_rule *rule = values_rule(values, name);
    unsigned field = 0;
    if (!rule)
        return;
    if (!keyword_parse(rule_fields, field_name, &field)) {
        values_fail(values, "$%s.%s: a rule's fields are ", name, field_name);
        keyword_print_all(&values->problem, rule_fields);
        return;
    }
    if (field < FIELD_PID) {
        expand_tuple(values, rule, field, offset);
        return;
    }
    const char *digits = field == FIELD_PID ? rule->pid_text : rule->gid_text;
    if (field != FIELD_LIFETIME && digits && !offset) {
        buffer_print(&values->text, digits);
    } else if (field != FIELD_LIFETIME && exceeds_32_bits(digits)) {
        print_sum(&values->text, digits, MAX_OF(offset, -(int64_t)UINT32_MAX));
    } else {
        const uint32_t numbers[] = {rule->pid, rule->gid, rule->granted};
        int64_t sum = numbers[field - FIELD_PID] + offset;
        /* The sum wraps at 32 bits, unless the offset itself is wider. */
        buffer_printf(&values->text, "%" PRId64, offset > UINT32_MAX ? sum : (uint32_t)sum);
    }
}

/* A name ends before a hyphen that begins an offset. */
static char *take_name(const char **text)
{
    size_t length = strspn(*text, name_characters);
    for (size_t i = 0; i < length && (*text)[length] != '.'; i++)
        if ((*text)[i] == '-' && (*text)[i + 1] >= '0' && (*text)[i + 1] <= '9')
            length = i;
    char *name = text_format("%.*s", (int)length, *text);
    *text += length;
    return name;
}

const char *values_expand(struct values *values, const char *text)
{
    buffer_clear(&values->text);
    while (*text) {
        if (*text++ != '$') {
            buffer_u8(&values->text, (uint8_t)text[-1]);
            continue;
        }
        char *name = take_name(&text);
        char *field = NULL;
        if (*text == '.') {
            text++;
            field = take_name(&text);
        }
        int64_t offset = take_offset(&text);
        if (field)
            expand_rule_field(values, name, field, offset);
        else
            expand_built_in(values, name, offset);
        free(name);
        free(field);
    }
    return buffer_text(&values->text);
}
