/* Defects for a request: a wrong structure, or a field value just outside its valid range. */
#include <string.h>

#include "protocols/simco3/fuzz/requests.h"

/* As `mangle` names them. The list ends with NULL. */
static const char *const *attributes_of(const struct step *request)
{
    static const struct {
        uint16_t type;
        const char *attributes[6];
    } layouts[] = {
        {SIMCO3_SE, {"version"}},
        {SIMCO3_PRR, {"parameters", "lifetime"}},
        {SIMCO3_PER, {"parameters", "internal", "external", "lifetime"}},
        {SIMCO3_PEA, {"parameters", "internal", "external", "lifetime", "pid"}},
        {SIMCO3_PDR, {"internal", "external", "lifetime"}},
        {SIMCO3_PLC, {"pid", "lifetime"}},
        {SIMCO3_PRS, {"pid"}},
        {0, {NULL}},
    };
    size_t row = 0;
    while (layouts[row].type && layouts[row].type != request->verb)
        row++;
    return layouts[row].attributes;
}

/* The new type is never another request that changes a rule. */
static void change_type(struct sequence *sequence, struct step *step)
{
    static const unsigned basic_types[] = {0x00, 0x02, 0x03, 0x04, 0x05, 0x81, 0xff};
    static const unsigned sub_types[] = {0x00, 0x04, 0x10, 0x16, 0x16, 0x17, 0x20,
                                         0x21, 0x22, 0x23, 0x24, 0x25, 0xff};
    unsigned type = step->verb;
    if (sequence_chance(sequence, 0.4))
        type = PICK_ITEM(sequence, basic_types) << 8 | (type & 0xff);
    else if (sequence_chance(sequence, 0.25))
        type |= 0x80;
    else
        type = (type & 0xff00) | PICK_ITEM(sequence, sub_types);
    step_set(step, "mangle", "type 0x%04x", type);
}

/* A misplaced, undefined or truncated attribute. */
static void append_attribute(struct sequence *sequence, struct step *step)
{
    step_set(step, "mangle", "append %s",
             PICK(sequence, "0005 0004 $unused-pid", "0006 0004 $unused-gid", "0007 0004 0000003c",
                  "0001 0004 03000000", "0008 0001 61", "0000 0000", "000c 0004 00000000",
                  "ffff 0000", "00", "0007 00", "0007 0004", "0002 1001 a5*4097",
                  "0003 1001 a5*4097"));
}

static void break_structure(struct sequence *sequence, struct step *step)
{
    const char *const *attributes = attributes_of(step);
    if (sequence_chance(sequence, 0.3)) {
        change_type(sequence, step);
        return;
    }
    if (!attributes[0] || sequence_chance(sequence, 0.25)) {
        append_attribute(sequence, step);
        return;
    }
    const char *attribute = sequence_pick(sequence, attributes);
    if (step_text(step, "group") && sequence_chance(sequence, 0.3))
        attribute = "gid";
    bool is_tuple = text_has_word("internal external", attribute);
    step_set(step, "mangle", "%s %s",
             is_tuple && sequence_chance(sequence, 0.15)
                 ? "retag"
                 : PICK(sequence, "omit", "omit", "double", "shorten", "lengthen", "empty",
                        "overrun", "first"),
             attribute);
}

static void break_address(struct sequence *sequence, struct step *step, enum side side)
{
    bool inside = side == SIDE_INSIDE;
    const char *name = inside ? "internal" : "external";
    const char *address = simco3_announced_address(sequence, side);
    unsigned bits = strchr(address, '6') ? 128 : 32;
    unsigned port = inside ? 5004 : 6000;
    switch (sequence_below(sequence, 7)) {
    case 0:
        step_set(step, name, "%s/%u:%u", address, sequence_chance(sequence, 0.7) ? bits + 1 : 255,
                 port);
        break;
    case 1:
    case 2:
        step_set(step, name, "%s/%u:%u", address, bits - 1 - sequence_below(sequence, 2), port);
        break;
    case 3:
        if (!simco3_needs_port(sequence, side) ||
            !sequence_features(sequence)->capabilities.port_wildcard)
            step_set(step, name, "%s:*", address);
        break;
    case 4:
        step_set(step, name, "%s%c:%u", inside ? "$host" : "$peer", bits == 32 ? '6' : '4', port);
        break;
    case 5:
        step_set(step, name, "%s:65535", address);
        step_set(step, "range", "2");
        break;
    default:
        if (!inside || !sequence->real_target)
            step_set(step, name, "*");
    }
}

static void break_tuple(struct sequence *sequence, struct step *step)
{
    enum side side = sequence_chance(sequence, 0.5) ? SIDE_INSIDE : SIDE_OUTSIDE;
    bool inside = side == SIDE_INSIDE;
    switch (sequence_below(sequence, 9)) {
    case 0:
        step_set(step, inside ? "internal-location" : "external-location", "%s",
                 PICK(sequence, "inside", "outside", inside ? "external" : "internal", "4", "255"));
        break;
    case 1:
        step_set(step, inside ? "internal-protocol" : "external-protocol", "%s",
                 PICK(sequence, "tcp", "tcp", "udp", "any"));
        break;
    case 2:
        step_set(step, inside ? "internal-range" : "external-range", "%s",
                 PICK(sequence, "0", "1", "2", "5", "65535"));
        break;
    case 3:
        step_set(step, "range", "%s", PICK(sequence, "0", "0", "65534", "65535"));
        break;
    default:
        break_address(sequence, step, side);
    }
}

static void break_enabling(struct sequence *sequence, struct step *step)
{
    if (sequence_chance(sequence, 0.8))
        break_tuple(sequence, step);
    else if (sequence_chance(sequence, 0.7))
        step_set(step, "direction", "%s", PICK(sequence, "0", "4", "5", "129", "255"));
    else
        step_set(step, "parity", "%s", PICK(sequence, "odd", "even", "4", "255"));
}

static void break_reservation(struct sequence *sequence, struct step *step)
{
    static const struct attribute_value values[] = {
        {"range", "0"}, {"range", "0"},  {"range", "65535"}, {"range", "65534"}, {"mode", "0"},
        {"mode", "3"},  {"parity", "3"}, {"inside-ip", "3"}, {"outside-ip", "3"}};
    const struct attribute_value *chosen = &PICK_ITEM(sequence, values);
    step_set(step, chosen->attribute, "%s", chosen->value);
}

void simco3_add_defect(struct sequence *sequence, struct step *request)
{
    uint16_t type = (uint16_t)request->verb;
    if (type == SIMCO3_SE && sequence_chance(sequence, 0.4))
        step_set(request, "version", "%s", PICK(sequence, "3.1", "4.0", "2.0", "0.3", "255.255"));
    else if (!simco3_asks_for_rule(type) || sequence_chance(sequence, 0.25))
        break_structure(sequence, request);
    else if (sequence_chance(sequence, 0.1))
        step_set(request, "lifetime", "0");
    else if (type == SIMCO3_PRR)
        break_reservation(sequence, request);
    else if (type == SIMCO3_PDR)
        break_tuple(sequence, request);
    else
        break_enabling(sequence, request);
}
