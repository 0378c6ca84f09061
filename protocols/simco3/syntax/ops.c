#include <string.h>

#include "conformance/config/xml.h"
#include "protocols/simco3/protocol.h"
#include "protocols/simco3/syntax/syntax.h"
#include "sim/midcom/status.h"

static const struct keyword requests[] = {{"per", SIMCO3_PER},
                                          {"prr", SIMCO3_PRR},
                                          {"pea", SIMCO3_PEA},
                                          {"pdr", SIMCO3_PDR},
                                          {"plc", SIMCO3_PLC},
                                          {"prs", SIMCO3_PRS},
                                          {"prl", SIMCO3_PRL},
                                          {"se", SIMCO3_SE},
                                          {"sa", SIMCO3_SA},
                                          {"st", SIMCO3_ST},
                                          {NULL, 0}};

static const struct keyword steps[] = {{"gl", SIMCO3_STEP_GL},   {"gs", SIMCO3_STEP_GS},
                                       {"glc", SIMCO3_STEP_GLC}, {"are", SIMCO3_STEP_ARE},
                                       {"gen", SIMCO3_STEP_GEN}, {NULL, 0}};

/* Refuses the steps and attributes that exist only at the other level, protocol or semantic. */
static void verify_level(const struct scenario *scenario, struct values *values)
{
    static const char *const other_steps[] = {
        "gen", "se sa prl raw pipeline connect closed call settle keep knock restart end-sessions "
               "fill refill"};
    static const char *const other_attributes[] = {"inside-interface outside-interface interface",
                                                   "mangle split tid challenge last"};
    const struct step *step = values->step;
    const char *name = step_name(step);
    const char *misplaced = text_has_word(other_steps[scenario->semantic], name) ? name : NULL;
    VECTOR_EACH (const struct attribute, attribute, step->attributes) {
        bool of_group = (step->verb == SIMCO3_STEP_GS &&
                         text_has_word("expect lifetime owner", attribute->name)) ||
                        (step->verb == SIMCO3_STEP_GLC && text_has_word("expect", attribute->name));
        bool of_reservation = step->verb == SIMCO3_PRR && !step_text(step, "type") &&
                              text_has_word("internal", attribute->name);
        if (text_has_word(other_attributes[scenario->semantic], attribute->name) ||
            (!scenario->semantic && (of_group || of_reservation)))
            misplaced = attribute->name;
    }
    if (misplaced)
        values_fail(values, "\"%s\" %s level=\"semantic\"", misplaced,
                    scenario->semantic ? "has no meaning with" : "needs a scenario with");

    if (step->verb == SIMCO3_PRR && step_text(step, "internal"))
        value_tuple(values, "internal", SIDE_INSIDE);
}

static bool verify(struct values *values, const struct scenario *scenario)
{
    unsigned verb = values->step->verb;
    verify_level(scenario, values);
    if (values->step->kind != STEP_OWN)
        return false;
    values_check_rules(values, "members");
    values_check_rules(values, "includes");
    values_check_rules(values, "excludes");
    if (verb != SIMCO3_STEP_GL)
        values_rule(values, value_text(values, verb == SIMCO3_STEP_ARE ? "rule" : "group", true));
    value_text(values, "lifetime", verb == SIMCO3_STEP_GLC);
    value_number(values, "lifetime", UINT32_MAX, 0);
    value_keyword(values, "expect", midcom_status_names, 0, MIDCOM_OK);
    value_keyword(values, "last", flag_names, 0, false);
    value_keyword(values, "heard", flag_names, 0, true);
    return true;
}

/* Whether any octet could be the sub-type of a request that changes rules. */
static bool may_configure(struct values *values, const char *hex)
{
    struct buffer bytes = {0};
    uint32_t tid = 0;
    bool found = false;
    values_bytes(values, hex, &tid, &bytes);
    for (size_t i = 0; i < bytes.size; i++) {
        unsigned type = (i ? bytes.data[i - 1] : (unsigned)SIMCO3_REQUEST) << 8U | bytes.data[i];
        found |= type >= SIMCO3_PRR && type <= SIMCO3_PLC;
    }
    buffer_free(&bytes);
    return found;
}

/* A disable rule ends every rule that it overlaps, and the group steps read all rules. */
static struct step_effects effects(struct values *values)
{
    const struct step *step = values->step;
    const char *hex = step_text(step, "hex");
    const char *lifetime = step_text(step, "lifetime");
    return (struct step_effects){
        .touches_rules = (step->verb >= SIMCO3_PRR && step->verb <= SIMCO3_PLC) ||
                         (hex && may_configure(values, hex)),
        .reaches_other_rules = step->verb == SIMCO3_PDR ||
                               (step->verb >= SIMCO3_STEP_GL && step->verb <= SIMCO3_STEP_GLC),
        .ends_rule = step->verb != SIMCO3_PEA && step_text(step, "rule") && lifetime &&
                     strcmp(lifetime, "0") == 0};
}

const struct step_syntax simco3_step_syntax = {
    .schema = "scenario",
    .sanity = "sanity",
    .requests = requests,
    .steps = steps,
    .has_semantic_level = true,
    .build = simco3_step_build,
    .verify = verify,
    .effects = effects,
};
