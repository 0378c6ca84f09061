/* A scenario as loaded: steps with their attributes as text. See docs/scenarios.md. */
#ifndef CONFORMANCE_SCENARIO_SCENARIO_H
#define CONFORMANCE_SCENARIO_SCENARIO_H

#include "conformance/scenario/catalogue.h"
#include "sim/net/policy.h"

/* The steps that all protocols have. A protocol adds its own through struct step_syntax. */
enum step_kind {
    STEP_REQUEST, /* one of the protocol's requests */
    STEP_RAW,
    STEP_PIPELINE,
    STEP_CONNECT,
    STEP_OPEN,
    STEP_DROP,
    STEP_CLOSED,
    STEP_CALL,
    STEP_WAIT,
    STEP_SETTLE,
    STEP_KEEP,
    STEP_CHECK,
    STEP_PACKET,
    STEP_STREAM,
    STEP_END_STREAMS,
    STEP_TCP,
    STEP_DELAY,
    STEP_KNOCK,
    STEP_RESTART,
    STEP_END_SESSIONS,
    STEP_CONFIGURE,
    STEP_FILL,
    STEP_REFILL,
    STEP_OWN, /* one of the protocol's other steps */
    STEP_KIND_COUNT
};

/* The XML elements of the kinds between STEP_REQUEST and STEP_OWN. */
extern const struct keyword step_names[];

/* What a <delay> step measures. */
enum delay_kind { DELAY_OF_GRANT, DELAY_OF_DELETION, DELAY_KIND_COUNT };
extern const struct keyword delay_kind_names[];

struct attribute {
    char *name, *value;
};

struct step {
    enum step_kind kind;
    const struct protocol *protocol;
    unsigned verb; /* of STEP_REQUEST and STEP_OWN, from struct step_syntax; else 0 */
    unsigned line;
    VECTOR(struct attribute) attributes;
    size_t children; /* of a pipeline or fill: the steps that follow it */
};

struct scenario {
    char *id, *title, *path;
    char *needs, *tags, *checks; /* lists of words, never NULL */
    const struct protocol *protocol;
    unsigned line;
    bool shipped;
    bool slow;
    bool alone;               /* no other scenario may make rules meanwhile */
    bool may_overlap;         /* alone only for ended rules, or disable rules on its addresses */
    bool alone_if_near;       /* alone only because its `alone` says "if-near" */
    bool reaches_other_rules; /* it has a step that could, such as a disable rule */
    bool disrupts;            /* it restarts the middlebox, ends its sessions or floods it */
    bool semantic;            /* its steps call the built-in engine, with no protocol between */
    bool generated;           /* it has no steps of its own: the fuzzer writes them in the run */
    bool needs_speed;         /* a slow target skips it; set by --quick */
    bool needs_naming;        /* a built-in box skips it, as no argument or tag has chosen it */
    const char *implied_need; /* a feature that a step needs, or NULL */
    bool touches_rules;       /* if not, it can run beside one that is alone */
    bool sends_packets;
    enum ip_version ip;     /* IP_ANY: IPv4 where the target has it */
    bool roles[ROLE_COUNT]; /* of its agents */
    uint64_t octets;        /* sent by it and the earlier cases of its file */
    VECTOR(struct step) steps;
};

typedef VECTOR(struct scenario *) scenario_list;

/*
 * Appends the file's scenario, or one for each combination of its tables' rows. With `lenient`, a
 * file of another kind, such as a profile, is ignored. On failure, `error` has "FILE:LINE: cause",
 * and the caller must still free the list.
 */
bool scenario_load(scenario_list *list, const char *path, bool lenient,
                   const struct catalogue *catalogue, struct buffer *error);
void scenario_free(struct scenario *scenario); /* accepts NULL */
void scenario_list_free(scenario_list *list);

const char *step_name(const struct step *step);                   /* its XML element */
const char *step_text(const struct step *step, const char *name); /* an attribute, or NULL */
const char *step_agent(const struct step *step);                  /* default: "owner" */

static inline bool step_is_request(const struct step *step)
{
    return step->kind <= STEP_RAW;
}

static inline bool step_is_packet_step(const struct step *step)
{
    return step->kind >= STEP_PACKET && step->kind <= STEP_DELAY;
}

/* Whether `word` is in a list of words separated by spaces. */
bool text_has_word(const char *words, const char *word);

#endif
