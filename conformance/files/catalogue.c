#include "conformance/files/catalogue.h"

#include <stdlib.h>
#include <string.h>

#include "conformance/data.h"
#include "conformance/files/xml.h"

const struct keyword requirement_level_names[] = {
    {"mandatory", LEVEL_MANDATORY},
    {"optional", LEVEL_OPTIONAL},
    {"unobservable", LEVEL_UNOBSERVABLE},
    {NULL, 0},
};

const struct catalogue_entry *catalogue_find(const struct catalogue *catalogue, const char *id)
{
    VECTOR_EACH (const struct catalogue_entry, entry, catalogue->entries)
        if (id && strcmp(entry->id, id) == 0)
            return entry;
    return NULL;
}

bool catalogue_check_id(const struct catalogue *catalogue, const char *id, struct buffer *error)
{
    struct suggestion suggestion = {.misspelt = id};
    if (strncmp(id, "x-", 2) == 0 || catalogue_find(catalogue, id))
        return true;
    VECTOR_EACH (const struct catalogue_entry, entry, catalogue->entries)
        suggestion_offer(&suggestion, entry->id);
    buffer_printf(error, "there is no requirement \"%s\" (labels of your own begin with \"x-\")",
                  id);
    suggestion_print(error, &suggestion);
    return false;
}

static void read_entry(struct xml_file *file, xmlNode *node, struct catalogue *catalogue)
{
    const char *id = xml_text(file, node, "id");
    const char *reason = xml_text(file, node, "reason");
    if (catalogue_find(catalogue, id))
        xml_fail(file, node, "there is already a requirement \"%s\"", id);
    struct catalogue_entry *entry = VECTOR_PUSH(catalogue->entries);
    *entry = (struct catalogue_entry){
        .id = memory_copy_text(id),
        .section = memory_copy_text(xml_text(file, node, "section")),
        .text = xml_content(node),
        .reason = reason ? memory_copy_text(reason) : NULL,
        .level = xml_keyword(file, node, "level", requirement_level_names, LEVEL_MANDATORY)};
    if ((entry->level == LEVEL_UNOBSERVABLE) != (reason != NULL))
        xml_fail(file, node, "a requirement has a reason if it is unobservable, and only then");
}

static void index_for_oracle(struct xml_file *file, struct catalogue *catalogue)
{
    for (enum requirement requirement = 0; requirement < REQUIREMENT_COUNT; requirement++) {
        const struct catalogue_entry *entry =
            catalogue_find(catalogue, requirement_id(requirement));
        if (entry)
            catalogue->of_oracle[requirement] = (size_t)(entry - catalogue->entries.items);
        else
            xml_fail(file, file->root, "the requirement \"%s\" is missing",
                     requirement_id(requirement));
    }
}

static bool add_file(struct catalogue *catalogue, const char *name, bool for_oracle,
                     struct buffer *error)
{
    if (!data_directory(error))
        return false;
    char *path = data_path(name);
    struct xml_file file;
    if (xml_open(&file, path, "requirements", error)) {
        XML_EACH_CHILD (node, file.root)
            read_entry(&file, node, catalogue);
        if (for_oracle)
            index_for_oracle(&file, catalogue);
    }
    bool loaded = xml_close(&file);
    free(path);
    return loaded;
}

bool catalogue_load(struct catalogue *catalogue, struct buffer *error)
{
    *catalogue = (struct catalogue){0};
    return add_file(catalogue, "requirements/simco3.xml", true, error);
}

bool catalogue_add_agent(struct catalogue *catalogue, struct buffer *error)
{
    return add_file(catalogue, "requirements/simco3-agent.xml", false, error);
}

bool catalogue_load_agent(struct catalogue *catalogue, struct buffer *error)
{
    *catalogue = (struct catalogue){0};
    return catalogue_add_agent(catalogue, error);
}

void catalogue_free(struct catalogue *catalogue)
{
    VECTOR_EACH (struct catalogue_entry, entry, catalogue->entries) {
        free(entry->id);
        free(entry->section);
        free(entry->text);
        free(entry->reason);
    }
    free(catalogue->entries.items);
    *catalogue = (struct catalogue){0};
}
