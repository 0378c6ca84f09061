#include "conformance/send/rule_names.h"

#include <stdlib.h>
#include <string.h>

struct entry {
    struct list_node node;
    char *name;
    bool granted;
    struct known_rule rule;
};

static struct entry *find_or_add(struct rule_names *names, const char *name)
{
    LIST_EACH (struct entry, entry, names->entries, node)
        if (strcmp(entry->name, name) == 0)
            return entry;
    struct entry *added = memory_new(sizeof(*added));
    added->name = memory_copy_text(name);
    list_append(&names->entries, &added->node);
    return added;
}

void rule_names_declare(struct rule_names *names, const char *name)
{
    struct entry *entry = find_or_add(names, name);
    entry->granted = false;
    environment_name_rule(&names->environment, entry->name, NULL);
}

static struct known_rule granted_rule(const struct simco3_message *request,
                                      const struct simco3_message *reply)
{
    struct known_rule rule = {
        .pid = reply->pid,
        .gid = reply->gid,
        .action = request->type == SIMCO3_PRR ? RULE_RESERVE : RULE_ENABLE,
        .at = {request->tuples[A0_INTERNAL], reply->tuples[A1_INSIDE], reply->tuples[A2_OUTSIDE],
               request->tuples[A3_EXTERNAL]},
        .has_inside = simco3_has(reply, SIMCO3_INSIDE),
        .granted = reply->lifetime,
    };
    if (request->type == SIMCO3_PDR)
        rule.action = RULE_DISABLE;
    return rule;
}

void rule_names_learn(struct rule_names *names, const char *name,
                      const struct simco3_message *request, const struct simco3_message *reply)
{
    LIST_EACH (struct entry, entry, names->entries, node) {
        bool changed = entry->granted && entry->rule.pid == request->pid;
        if ((name && strcmp(name, entry->name) == 0) || (changed && request->type == SIMCO3_PEA)) {
            entry->granted = true;
            entry->rule = granted_rule(request, reply);
            environment_name_rule(&names->environment, entry->name, &entry->rule);
        } else if (changed && request->type == SIMCO3_PLC) {
            entry->rule.granted = reply->lifetime;
        }
    }
}

void rule_names_free(struct rule_names *names)
{
    LIST_EACH (struct entry, entry, names->entries, node) {
        free(entry->name);
        free(entry);
    }
    environment_free(&names->environment);
}
