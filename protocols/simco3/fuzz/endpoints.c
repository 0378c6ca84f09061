/* Endpoints use few addresses and ports, so that rules often overlap. */
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "protocols/simco3/fuzz/requests.h"
#include "protocols/simco3/oracle/oracle.h"

const char *simco3_announced_address(const struct sequence *sequence, enum side side)
{
    static const char *const names[2][2] = {
        [SIDE_INSIDE] = {"$host4", "$host6"}, [SIDE_OUTSIDE] = {"$peer4", "$peer6"}};
    struct environment environment = {.features = sequence_features(sequence)};
    return names[side][environment_version(&environment, side) == IP_V6];
}

/* Ruling 22 leaves open what a NAPT's mapped tuple without a port covers. A twice-NAT has two. */
bool simco3_needs_port(const struct sequence *sequence, enum side side)
{
    const struct capabilities *capabilities = &sequence_features(sequence)->capabilities;
    return sequence->in_suite && capabilities->port_translation &&
           (side == SIDE_INSIDE || capabilities->twice_nat);
}

const char *simco3_any_protocol(struct sequence *sequence)
{
    if (simco3_needs_port(sequence, SIDE_INSIDE))
        return "tcp";
    return PICK(sequence, "tcp", "tcp", "tcp", "tcp", "any", "icmp", "132");
}

/* On a real device the internal endpoint stays among the scenario's own addresses. */
static const char *wildcard_address(struct sequence *sequence, enum side side)
{
    if (side == SIDE_OUTSIDE)
        return PICK(sequence, "$peers", "$peers", "$peers+4", "$any-peer");
    return sequence->real_target ? "$hosts"
                                 : PICK(sequence, "$hosts", "$hosts", "$hosts+4", "$any-host");
}

static void add_endpoint(struct sequence *sequence, struct step *step, enum side side, bool ipv6,
                         unsigned range)
{
    const struct capabilities *capabilities = &sequence_features(sequence)->capabilities;
    bool inside = side == SIDE_INSIDE;
    const char *name = inside ? "internal" : "external";
    const char *address = inside ? PICK(sequence, "$host", "$host", "$host2")
                                 : PICK(sequence, "$peer", "$peer", "$peer2");
    bool one_way =
        !step_text(step, "direction") || strcmp(step_text(step, "direction"), "both") != 0;
    unsigned port = (inside ? 5004 : 6000) + sequence_below(sequence, 4);
    if (ipv6)
        address = inside ? "$host6" : "$peer6";
    else if (one_way &&
             (inside ? capabilities->internal_wildcard : capabilities->external_wildcard) &&
             sequence_chance(sequence, 0.15))
        address = wildcard_address(sequence, side);
    if (sequence_chance(sequence, 0.1))
        port = sequence_chance(sequence, 0.3) ? 1 : 65536 - range;
    if (one_way && capabilities->port_wildcard && !simco3_needs_port(sequence, side) &&
        sequence_chance(sequence, 0.08))
        step_set(step, name, "%s:*", address);
    else
        step_set(step, name, "%s:%u", address, port);
}

static bool has_endpoints(const struct known_rule *rule)
{
    return rule->action != RULE_RESERVE;
}

/* An adjacent port may be 0, which is the wildcard. */
static const char *offset_for(const struct sequence *sequence, const struct known_rule *model,
                              enum side side, const char *offset)
{
    assert(model);
    uint16_t port = model->at[side == SIDE_INSIDE ? A0_INTERNAL : A3_EXTERNAL].port;
    return simco3_needs_port(sequence, side) && !(uint16_t)(port + strtol(offset, NULL, 10))
               ? ""
               : offset;
}

/* The endpoints of another rule, sometimes with an adjacent port. */
static void copy_endpoints(struct sequence *sequence, struct step *step,
                           const struct named_rule *model)
{
    const char *offset = PICK(sequence, "", "", "", "+1", "-1", "+2");
    step_set(step, "internal", "$%s.internal%s", model->name,
             offset_for(sequence, model->rule, SIDE_INSIDE, offset));
    if (sequence_chance(sequence, 0.2))
        offset = PICK(sequence, "", "+1", "-1");
    step_set(step, "external", "$%s.external%s", model->name,
             offset_for(sequence, model->rule, SIDE_OUTSIDE, offset));
}

void simco3_add_endpoints(struct sequence *sequence, struct step *step,
                          const struct known_rule *like)
{
    static const unsigned ranges[] = {1, 1, 1, 1, 1, 1, 2, 2, 2, 3, 4, 257};
    const struct capabilities *capabilities = &sequence_features(sequence)->capabilities;
    const struct named_rule *model =
        sequence_chance(sequence, 0.4) ? sequence_pick_rule(sequence, has_endpoints) : NULL;
    unsigned range = PICK_ITEM(sequence, ranges);
    if (!like && model && sequence_chance(sequence, 0.8))
        like = model->rule;
    if (like) {
        bool reserved = like->action == RULE_RESERVE;
        unsigned ip_protocol = like->at[reserved ? A2_OUTSIDE : A0_INTERNAL].ip_protocol;
        range = reserved ? simco3_rule_of(like)->reserved_range : like->at[A0_INTERNAL].range;
        range = range && range != RANGE_ALL ? range : 1;
        if (ip_protocol != IP_PROTOCOL_UDP)
            step_set(step, "protocol", "%u", ip_protocol);
    } else {
        sequence_maybe_set(sequence, step, 0.25, "protocol", simco3_any_protocol(sequence));
    }
    if (range != 1)
        step_set(step, "range", "%u", range);
    if (model) {
        copy_endpoints(sequence, step, model);
        return;
    }
    bool ipv6 = capabilities->internal_versions & capabilities->external_versions & IP_V6 &&
                sequence_chance(sequence, 0.2);
    add_endpoint(sequence, step, SIDE_INSIDE, ipv6, range);
    add_endpoint(sequence, step, SIDE_OUTSIDE, ipv6, range);
}
