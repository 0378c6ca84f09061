#include "conformance/config/xml.h"
#include "conformance/scenario/step_syntax.h"

#include "protocols/afwc/protocol.h"
#include "protocols/afwc/syntax/syntax.h"

static const struct keyword requests[] = {{"pinhole", AFWC_STEP_PINHOLE},
                                          {"close", AFWC_STEP_CLOSE},
                                          {"start", AFWC_STEP_START},
                                          {NULL, 0}};

static const struct keyword steps[] = {
    {"on", AFWC_STEP_ON},       {"nest", AFWC_STEP_NEST},   {"discover", AFWC_STEP_DISCOVER},
    {"epoch", AFWC_STEP_EPOCH}, {"order", AFWC_STEP_ORDER}, {NULL, 0}};

static void verify_discovery(struct values *values)
{
    struct afwc_message start = afwc_message_make(&afwc_protocol, AFWC_REQUEST, PROBE_TID);
    struct buffer bytes = {0};
    if (value_tuple(values, "from", SIDE_OUTSIDE).address.version !=
        value_tuple(values, "to", SIDE_INSIDE).address.version)
        values_fail(values, "<discover> takes two addresses of one IP version");
    value_keyword(values, "protocol", ip_protocol_names, 0, IP_PROTOCOL_UDP);
    value_keyword(values, "damaged", flag_names, 0, false);
    afwc_step_encode(values, &start, &bytes);
    afwc_message_free(&start);
    buffer_free(&bytes);
}

static bool verify(struct values *values, const struct scenario *scenario)
{
    const struct step *step = values->step;
    (void)scenario;
    if (step->kind != STEP_OWN)
        return false;
    value_keyword(values, "side", side_names, 0, 0);
    if (step->verb == AFWC_STEP_DISCOVER)
        verify_discovery(values);
    if (step->verb == AFWC_STEP_EPOCH &&
        !step_text(step, "same-as") == !step_text(step, "differs-from"))
        values_fail(values, "<epoch> needs either \"same-as\" or \"differs-from\"");
    return step->verb == AFWC_STEP_EPOCH;
}

static struct step_effects effects(struct values *values)
{
    const struct step *step = values->step;
    bool asks = step->kind == STEP_REQUEST && step->verb != AFWC_STEP_START;
    /* An id that is only offered may be offered to another scenario too (7.7). */
    return (struct step_effects){
        .touches_rules = asks || step->kind == STEP_RAW,
        .reaches_other_rules = asks && (step_text(step, "offered") || step_text(step, "offer")),
        .needs_simulation = (step->kind == STEP_OWN && step->verb <= AFWC_STEP_DISCOVER) ||
                            step_text(step, "leaves") || step_text(step, "at"),
        .ends_rule = asks && step->verb == AFWC_STEP_CLOSE};
}

const struct step_syntax afwc_step_syntax = {.schema = "scenario-afwc",
                                             .sanity = "sanity-afwc",
                                             .requests = requests,
                                             .steps = steps,
                                             .build = afwc_step_build,
                                             .verify = verify,
                                             .effects = effects};
