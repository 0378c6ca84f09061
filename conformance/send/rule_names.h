/* The rules that earlier lines have named, kept where `rule=r` and `$r.outside` look for them. */
#ifndef CONFORMANCE_SEND_RULE_NAMES_H
#define CONFORMANCE_SEND_RULE_NAMES_H

#include "conformance/scenario/values.h"
#include "sim/wire/simco3.h"

struct rule_names {
    struct environment environment;
    struct list entries; /* what the environment points to */
};

/* A name that is given again leaves its earlier rule. */
void rule_names_declare(struct rule_names *names, const char *name);

/* Takes in a positive reply. `name` is the one that the request declared, or NULL. */
void rule_names_learn(struct rule_names *names, const char *name,
                      const struct simco3_message *request, const struct simco3_message *reply);
void rule_names_free(struct rule_names *names);

#endif
