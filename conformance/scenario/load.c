/* From XML to scenarios: one for each combination of the parameter tables' rows. */
#include <stdlib.h>
#include <string.h>

#include "conformance/config/xml_protocol.h"
#include "conformance/scenario/step_syntax.h"
#include "conformance/scenario/verify.h"

enum { MOST_CASES = 10000, MOST_STEPS_IN_FILE = 200000, LONGEST_VALUE = 1 << 20 };
enum { MOST_TABLES = 32, MOST_COLUMNS = 1000, MOST_TEXT = 64 << 20, TEXT_FOR_EACH_VALUE = 32 };

struct loader {
    struct xml_file file;
    VECTOR(xmlNode *) rows; /* the current one of each table */
    xmlDict *columns;       /* of all tables */
    size_t steps, text;
    uint64_t octets;
    const struct protocol *protocol;
};

static const char *parameter(struct loader *loader, const char *name)
{
    VECTOR_EACH (xmlNode *, row, loader->rows)
        if (xml_text(&loader->file, *row, name))
            return xml_text(&loader->file, *row, name);
    /* A column that only some rows have is empty in the others. */
    return xmlDictExists(loader->columns, (const xmlChar *)name, -1) ? "" : NULL;
}

/* Each combination of rows copies all values, so a small file could exhaust the memory. */
static void count_text(struct loader *loader, const xmlNode *node, size_t size)
{
    loader->text += size + TEXT_FOR_EACH_VALUE;
    if (loader->text > MOST_TEXT)
        xml_fail(&loader->file, node, "the values come to more than %d MB, counting each case",
                 MOST_TEXT >> 20);
}

/* The attribute with each {column} replaced. NULL if that leaves nothing. */
static char *expanded(struct loader *loader, xmlNode *node, const char *attribute)
{
    struct buffer out = {0};
    const char *text = xml_text(&loader->file, node, attribute);
    const char *last_brace = text && loader->rows.count ? strrchr(text, '}') : NULL;
    size_t written = text ? strlen(text) : 0;
    while (text && *text && out.size <= LONGEST_VALUE && !loader->file.failed) {
        const char *end =
            *text == '{' && last_brace && text < last_brace ? strchr(text, '}') : NULL;
        if (!end) {
            buffer_u8(&out, (uint8_t)*text++);
            continue;
        }
        char *name = text_format("%.*s", (int)(end - text - 1), text + 1);
        const char *value = parameter(loader, name);
        if (value)
            buffer_print(&out, value);
        else
            xml_fail(&loader->file, node, "no table has a column \"%s\"", name);
        free(name);
        text = end + 1;
    }
    if (out.size > LONGEST_VALUE)
        xml_fail(&loader->file, node, "%s is longer than %d bytes", attribute, LONGEST_VALUE);
    count_text(loader, node, MAX_OF(written, out.size));
    if (strspn(buffer_text(&out), " ") == out.size)
        buffer_free(&out);
    return (char *)out.data;
}

static char *expanded_or_empty(struct loader *loader, const char *attribute)
{
    char *text = expanded(loader, loader->file.root, attribute);
    return text ? text : memory_copy_text("");
}

static void identify(const char *name, struct step *step)
{
    const struct step_syntax *syntax = step->protocol->syntax;
    unsigned kind = STEP_KIND_COUNT;
    if (keyword_parse(syntax->requests, name, &step->verb))
        kind = STEP_REQUEST;
    else if (syntax->steps && keyword_parse(syntax->steps, name, &step->verb))
        kind = STEP_OWN;
    else
        keyword_parse(step_names, name, &kind);
    step->kind = kind;
}

/* <request type="NAME"> is the same as <NAME>, so that a table can vary the request. */
static void read_kind(struct loader *loader, xmlNode *node, struct step *step)
{
    bool typed = xml_is(node, "request") && xmlHasProp(node, (const xmlChar *)"type");
    char *type = typed ? expanded(loader, node, "type") : NULL;
    step->protocol = loader->protocol;
    identify(type ? type : xml_name(node), step);
    if (step->kind == STEP_KIND_COUNT || (typed && step->kind != STEP_REQUEST)) {
        xml_fail(&loader->file, node, "type=\"%s\" is not a request such as %s", type ? type : "",
                 step->protocol->syntax->requests->name);
        step->kind = STEP_RAW;
    }
    free(type);
}

/* A role is a keyword, also where it is an agent's name: "Admin" is the agent "admin". */
static char *normalized_role(const char *attribute, char *value)
{
    unsigned role = 0;
    if (!value || !keyword_parse(role_names, value, &role) ||
        !text_has_word("role agent copy standby", attribute))
        return value;
    free(value);
    return memory_copy_text(keyword_name(role_names, role));
}

static void read_step(struct loader *loader, xmlNode *node, struct scenario *scenario)
{
    struct step *step = VECTOR_PUSH(scenario->steps);
    read_kind(loader, node, step);
    step->line = xml_line(node);
    step->children = xmlChildElementCount(node);
    for (xmlAttr *given = node->properties; given; given = given->next) {
        char *value = given->ns ? NULL : expanded(loader, node, (const char *)given->name);
        value = normalized_role((const char *)given->name, value);
        if (value)
            *VECTOR_PUSH(step->attributes) =
                (struct attribute){memory_copy_text((const char *)given->name), value};
    }
    if (++loader->steps > MOST_STEPS_IN_FILE)
        xml_fail(&loader->file, node, "the file has more than %d steps, counting each case",
                 MOST_STEPS_IN_FILE);
}

/* An agent is named after its role unless it has a name. Other steps default to the first agent. */
static void name_agents(struct scenario *scenario)
{
    const char *first = NULL;
    VECTOR_EACH (struct step, step, scenario->steps) {
        bool connects = step->kind == STEP_OPEN || step->kind == STEP_CONNECT;
        const char *name = connects && step_text(step, "role") ? step_text(step, "role") : first;
        if (name && !step_text(step, "agent"))
            *VECTOR_PUSH(step->attributes) =
                (struct attribute){memory_copy_text("agent"), memory_copy_text(name)};
        if (connects && !first)
            first = step_agent(step);
    }
}

static char *id_of_case(struct loader *loader)
{
    struct buffer id = {0};
    buffer_print(&id, xml_text(&loader->file, loader->file.root, "id"));
    VECTOR_EACH (xmlNode *, row, loader->rows)
        buffer_printf(&id, "/%s", xml_text(&loader->file, *row, "case"));
    count_text(loader, loader->file.root, id.size);
    return buffer_take(&id);
}

static unsigned root_keyword(struct loader *loader, const char *attribute,
                             const struct keyword *table)
{
    unsigned value = 0;
    char *text = expanded(loader, loader->file.root, attribute);
    if (text && !keyword_parse(table, text, &value))
        xml_keyword(&loader->file, loader->file.root, attribute, table, 0);
    free(text);
    return value;
}

static struct scenario *read_case(struct loader *loader)
{
    static const struct keyword ip_names[] = {
        {"ipv4", IP_V4}, {"ipv6", IP_V6}, {"any", IP_ANY}, {NULL, 0}};
    static const struct keyword levels[] = {{"protocol", false}, {"semantic", true}, {NULL, 0}};
    xmlNode *root = loader->file.root;
    char *alone = expanded_or_empty(loader, "alone");
    bool if_near = strcmp(alone, "if-near") == 0;
    free(alone);
    struct scenario *scenario = memory_new(sizeof(*scenario));
    *scenario = (struct scenario){.id = id_of_case(loader),
                                  .title = expanded_or_empty(loader, "title"),
                                  .path = memory_copy_text(loader->file.path),
                                  .needs = expanded_or_empty(loader, "needs"),
                                  .tags = expanded_or_empty(loader, "tags"),
                                  .checks = expanded_or_empty(loader, "checks"),
                                  .protocol = loader->protocol,
                                  .line = xml_line(root),
                                  .octets = loader->octets,
                                  .slow = root_keyword(loader, "slow", flag_names),
                                  .alone = !if_near && root_keyword(loader, "alone", flag_names),
                                  .alone_if_near = if_near,
                                  .generated = root_keyword(loader, "generated", flag_names),
                                  .semantic = root_keyword(loader, "level", levels),
                                  .ip = root_keyword(loader, "ip", ip_names)};
    XML_EACH_CHILD (node, root) {
        if (xml_is(node, "table") || loader->file.failed)
            continue;
        read_step(loader, node, scenario);
        XML_EACH_CHILD (child, node)
            read_step(loader, child, scenario);
    }
    name_agents(scenario);
    return scenario;
}

/* Advances to the next combination of rows, the last table first. False after the last one. */
static bool next_case(struct loader *loader)
{
    for (size_t i = loader->rows.count; i-- > 0;) {
        xmlNode **row = &loader->rows.items[i];
        xmlNode *next = xmlNextElementSibling(*row);
        *row = next ? next : xmlFirstElementChild((*row)->parent);
        if (next)
            return true;
    }
    return false;
}

static void add_table(struct loader *loader, xmlNode *table)
{
    *VECTOR_PUSH(loader->rows) = xmlFirstElementChild(table);
    if (loader->rows.count > MOST_TABLES)
        xml_fail(&loader->file, table, "a scenario has up to %d tables", MOST_TABLES);
    XML_EACH_CHILD (row, table)
        for (const xmlAttr *column = row->properties; column; column = column->next)
            if (xmlDictLookup(loader->columns, column->name, -1) &&
                xmlDictSize(loader->columns) > MOST_COLUMNS) {
                xml_fail(&loader->file, row, "the tables have more than %d columns", MOST_COLUMNS);
                return;
            }
}

static void read_cases(struct loader *loader, scenario_list *list,
                       const struct catalogue *catalogue)
{
    struct xml_file *file = &loader->file;
    uint64_t cases = 1;
    XML_EACH_CHILD (node, file->root) {
        if (!xml_is(node, "table"))
            continue;
        add_table(loader, node);
        cases *= xmlChildElementCount(node);
        if (cases > MOST_CASES)
            xml_fail(file, node, "the tables make more than %d cases", MOST_CASES);
        if (file->failed)
            return;
    }
    do {
        struct scenario *scenario = read_case(loader);
        *VECTOR_PUSH(*list) = scenario;
        if (!file->failed && !scenario_verify(scenario, catalogue, file->error))
            file->failed = true;
        loader->octets = scenario->octets;
    } while (!file->failed && next_case(loader));
}

static bool is_other_kind(const xmlNode *root)
{
    /* The last is a JUnit file that an earlier run left in the folder. */
    return text_has_word("box profile requirements baseline state testsuites", xml_name(root));
}

static bool validate(struct loader *loader)
{
    struct xml_file *file = &loader->file;
    if (!xml_is(file->root, "scenario"))
        return xml_validate(file, "scenario"); /* which reports the wrong root element */
    loader->protocol = xml_root_protocol(file);
    return loader->protocol &&
           xml_validate_with(file, "scenario", loader->protocol->syntax->schema);
}

bool scenario_load(scenario_list *list, const char *path, bool lenient,
                   const struct catalogue *catalogue, struct buffer *error)
{
    struct loader loader = {.columns = xmlDictCreate()};
    if (xml_parse(&loader.file, path, error) && !(lenient && is_other_kind(loader.file.root)) &&
        validate(&loader))
        read_cases(&loader, list, catalogue);
    free(loader.rows.items);
    xmlDictFree(loader.columns);
    return xml_close(&loader.file);
}
