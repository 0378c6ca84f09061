/* Faults in checking and carrying out policy requests (RFC 4540 8). */
#include <stdlib.h>

#include "protocols/simco3/faults/hooks.h"

static void ignore_location(struct transit *transit)
{
    message_of(transit)->locations[transit->value] = (uint8_t)transit->value;
}

static void ignore_external_protocol(struct transit *transit)
{
    message_of(transit)->tuples[A3_EXTERNAL].ip_protocol =
        message_of(transit)->tuples[A0_INTERNAL].ip_protocol;
}

static void allow_longer_external_range(struct transit *transit)
{
    struct tuple *tuples = message_of(transit)->tuples;
    tuples[A3_EXTERNAL].range = MIN_OF(tuples[A3_EXTERNAL].range, tuples[A0_INTERNAL].range);
}

static void take_zero_range_as_one(struct transit *transit)
{
    struct simco3_message *request = message_of(transit);
    request->reserve.range = MAX_OF(request->reserve.range, 1);
    for (size_t place = 0; place < LOCATION_COUNT; place++)
        request->tuples[place].range = MAX_OF(request->tuples[place].range, 1);
}

static void ignore_overflow(struct transit *transit)
{
    struct tuple *tuples = message_of(transit)->tuples;
    if (chosen_tuple(transit)->port == UINT16_MAX)
        tuples[A0_INTERNAL].range = tuples[A3_EXTERNAL].range = 1;
}

static void refuse_last_port(struct transit *transit)
{
    if (simco3_has_tuples(transit) && tuple_names_ports(chosen_tuple(transit)) &&
        tuple_last_port(chosen_tuple(transit)) == UINT16_MAX)
        simco3_answer(transit, SIMCO3_INCONSISTENT);
}

static void clamp_prefix(struct transit *transit)
{
    struct tuple *tuple = chosen_tuple(transit);
    tuple->prefix_length = MIN_OF(tuple->prefix_length, ip_bits(tuple->address.version));
}

static void mask_direction(struct transit *transit)
{
    message_of(transit)->enable.direction &= DIRECTION_BOTH;
}

static void narrow_address(struct transit *transit)
{
    struct tuple *tuple = chosen_tuple(transit);
    const struct capabilities *can = capabilities_of(transit);
    if (!(transit->value == A0_INTERNAL ? can->internal_wildcard : can->external_wildcard) &&
        !tuple->protocol_only)
        tuple->prefix_length = MAX_OF(tuple->prefix_length, ip_bits(tuple->address.version));
}

static void narrow_one_bit(struct transit *transit)
{
    if (chosen_tuple(transit)->prefix_length == 31)
        narrow_address(transit);
}

static void narrow_port(struct transit *transit)
{
    if (!capabilities_of(transit)->port_wildcard)
        chosen_tuple(transit)->port = MAX_OF(chosen_tuple(transit)->port, 1);
}

static void range_is_wildcard(struct transit *transit)
{
    if (simco3_has_tuples(transit) && message_of(transit)->enable.direction == DIRECTION_BOTH &&
        message_of(transit)->tuples[A0_INTERNAL].range > 1)
        simco3_answer(transit, SIMCO3_INCONSISTENT);
}

static void ignore_external_version(struct transit *transit)
{
    struct tuple *tuples = message_of(transit)->tuples;
    if (tuples[A0_INTERNAL].address.version != tuples[A3_EXTERNAL].address.version &&
        !capabilities_of(transit)->protocol_translation)
        tuples[A3_EXTERNAL] = tuples[A0_INTERNAL];
}

static void firewall_checks_mode(struct transit *transit)
{
    if (simco3_is_served(transit) && !capabilities_of(transit)->nat &&
        message_of(transit)->reserve.nat_mode == NAT_MODE_TWICE)
        simco3_answer(transit, SIMCO3_NAT_MODE_UNSUPPORTED);
}

static void zero_lifetime_is_one(struct transit *transit)
{
    message_of(transit)->lifetime = MAX_OF(message_of(transit)->lifetime, 1U);
}

static void delete_as_admin(struct transit *transit)
{
    if (!message_of(transit)->lifetime)
        hook_as_admin(transit);
}

static void reserve_despite_refusal(struct transit *transit)
{
    struct rule_request wanted = {.lifetime = 60};
    struct rule *made = NULL;
    if (!transit->session || message_of(transit)->lifetime)
        return;
    wanted.reserve = (struct reserve_parameters){.ip_protocol = IP_PROTOCOL_UDP, .range = 1};
    engine_reserve(transit->session, &wanted, &made);
}

static void delete_without_session(struct transit *transit)
{
    struct rule *rule = rules_find(transit->engine, message_of(transit)->pid);
    if (rule && !transit->session && !message_of(transit)->lifetime)
        rule_set_lifetime(rule, 0, NULL);
}

static void raise_short_lifetime(struct transit *transit)
{
    if (message_of(transit)->lifetime)
        message_of(transit)->lifetime = MAX_OF(message_of(transit)->lifetime, 5U);
}

static void add_to_lifetime(struct transit *transit)
{
    const struct rule *rule = simco3_named_rule(transit);
    if (rule && message_of(transit)->lifetime && message_of(transit)->lifetime < UINT16_MAX)
        message_of(transit)->lifetime += rule_remaining(rule);
}

static void mask_identifiers(struct transit *transit)
{
    message_of(transit)->pid &= (uint32_t)transit->value;
    message_of(transit)->gid &= (uint32_t)transit->value;
}

/* Ignores a GID that would get the refusal `value`, or with 0 one that would get none. */
static void ignore_group(struct transit *transit)
{
    const struct group *group = rules_find_group(transit->engine, message_of(transit)->gid);
    bool foreign = group && transit->session && group->owner != transit->session->identity;
    int64_t refusal = foreign ? SIMCO3_GROUP_DENIED : 0;
    if (transit->value == (group ? refusal : SIMCO3_NO_SUCH_GROUP))
        message_of(transit)->present &= ~(1U << SIMCO3_GID);
}

static void ignore_parity(struct transit *transit)
{
    struct simco3_message *request = message_of(transit);
    if (request->reserve.parity == transit->value || request->enable.parity == transit->value)
        request->reserve.parity = request->enable.parity = PARITY_ANY;
}

static void cap_reserved_range(struct transit *transit)
{
    if (message_of(transit)->reserve.range != RANGE_ALL &&
        message_of(transit)->reserve.range > UINT8_MAX)
        message_of(transit)->reserve.range &= UINT8_MAX;
}

static void refuse_identical(struct transit *transit)
{
    rule_vector same = {0};
    if (simco3_has_tuples(transit))
        rules_overlapping(transit->engine, RULE_ENABLE, &message_of(transit)->tuples[A0_INTERNAL],
                          &message_of(transit)->tuples[A3_EXTERNAL], &same);
    if (same.count && same.items[0]->pinhole.direction == message_of(transit)->enable.direction)
        simco3_answer(transit, SIMCO3_CONFLICT);
    free(same.items);
}

/* For one request, the engine finds no enable rules, or with `value` no disable rules. */
static void hide_rule_index(struct transit *transit)
{
    transit->hidden = transit->value ? &transit->engine->disabled : &transit->engine->enabled;
}

static void disable_first_port_only(struct transit *transit)
{
    struct tuple *tuples = message_of(transit)->tuples;
    if (tuples[A0_INTERNAL].range == tuples[A3_EXTERNAL].range && tuples[A0_INTERNAL].range == 2 &&
        tuples[A0_INTERNAL].port < UINT16_MAX)
        tuples[A0_INTERNAL].range = tuples[A3_EXTERNAL].range = 1;
}

/* Ends the rules that the PDR would cover with `value` more ports, or with any external tuple. */
static void end_too_much(struct transit *transit)
{
    struct tuple internal = request_of(transit)->tuples[A0_INTERNAL];
    struct tuple external = request_of(transit)->tuples[A3_EXTERNAL];
    rule_vector conflicts = {0};
    internal.range = (uint16_t)(internal.range + transit->value);
    external.range = (uint16_t)(external.range + transit->value);
    if (!transit->value)
        external = tuple_any(external.address.version, external.ip_protocol);
    rules_overlapping(transit->engine, RULE_ENABLE, &internal, &external, &conflicts);
    VECTOR_EACH (struct rule *, conflict, conflicts)
        rule_set_lifetime(*conflict, 0, NULL);
    free(conflicts.items);
}

static void end_named_rule(struct transit *transit)
{
    struct rule *rule = rules_find(transit->engine, request_of(transit)->pid);
    if (rule && simco3_basic_type(message_of(transit)->type) == SIMCO3_NEGATIVE &&
        message_of(transit)->type != SIMCO3_BADLY_FORMED)
        rule_set_end(rule, 0);
}

static void change_despite_refusal(struct transit *transit)
{
    struct rule *rule = rules_find(transit->engine, request_of(transit)->pid);
    if (rule && request_of(transit)->lifetime)
        rule_set_lifetime(rule, request_of(transit)->lifetime, NULL);
}

static void delete_whole_group(struct transit *transit)
{
    const struct rule *rule = message_of(transit)->lifetime ? NULL : simco3_served_rule(transit);
    if (rule && rule->group && rule->owner == transit->session->identity)
        LIST_EACH (struct rule, member, rule->group->members, of_group)
            if (member != rule)
                rule_set_lifetime(member, 0, NULL);
}

static void pretend_to_delete(struct transit *transit)
{
    const struct rule *rule = message_of(transit)->lifetime ? NULL : simco3_served_rule(transit);
    if (rule && rule->pinhole.action == RULE_RESERVE && rule->owner == transit->session->identity &&
        rule->owner->sessions.first == rule->owner->sessions.last)
        simco3_answer(transit, SIMCO3_PRD_REPLY);
}

const struct deviation simco3_request_faults[] = {
    FAULT("internal-location-ignored", "tuple-location",
          "PER does not check the first tuple's location", ON_REQUEST(SIMCO3_PER, ignore_location),
          .value = A0_INTERNAL),
    FAULT("pea-location-ignored", "tuple-location",
          "PEA does not check the second tuple's location", ON_REQUEST(SIMCO3_PEA, ignore_location),
          .value = A3_EXTERNAL),
    FAULT("pdr-location-ignored", "tuple-location",
          "PDR does not check the second tuple's location", ON_REQUEST(SIMCO3_PDR, ignore_location),
          .value = A3_EXTERNAL),
    FAULT("per-protocols-ignored", "tuple-protocol", "PER takes tuples of two protocols",
          ON_REQUEST(SIMCO3_PER, ignore_external_protocol)),
    FAULT("pdr-protocols-ignored", "tuple-protocol", "PDR takes tuples of two protocols",
          ON_REQUEST(SIMCO3_PDR, ignore_external_protocol)),
    FAULT("longer-range-accepted", "tuple-range", "The external range may exceed the internal one",
          ON_REQUEST(SIMCO3_PER, allow_longer_external_range)),
    FAULT("inconsistency-wrong-code", "tuple-location", "An inconsistent PER gets 0x034A",
          RECODE(SIMCO3_PER, SIMCO3_INCONSISTENT, SIMCO3_CONFIGURATION_FAILED)),
    FAULT("per-range-zero", "field-values", "PER takes range 0 as 1",
          ON_REQUEST(SIMCO3_PER, take_zero_range_as_one)),
    FAULT("prr-range-zero", "field-values", "PRR takes range 0 as 1",
          ON_REQUEST(SIMCO3_PRR, take_zero_range_as_one)),
    FAULT("port-overflow", "field-values", "External ports may run past 65535",
          ON_REQUEST(SIMCO3_PER, ignore_overflow), .value = A3_EXTERNAL),
    FAULT("last-port-refused", "per-granted", "A range that ends at 65535 is inconsistent",
          ON_REQUEST(SIMCO3_PER, refuse_last_port), .value = A0_INTERNAL),
    FAULT("overlong-prefix", "field-values", "An overlong external prefix is accepted",
          ON_REQUEST(SIMCO3_PER, clamp_prefix), .value = A3_EXTERNAL),
    FAULT("direction-2-bits", "field-values", "Only two bits of the direction are read",
          ON_REQUEST(SIMCO3_PER, mask_direction)),
    FAULT("internal-wildcard-accepted", "wildcard-support",
          "An unannounced internal prefix is accepted", ON_REQUEST(SIMCO3_PER, narrow_address),
          .value = A0_INTERNAL),
    FAULT("pea-wildcard-accepted", "wildcard-support", "PEA accepts an unannounced external prefix",
          ON_REQUEST(SIMCO3_PEA, narrow_address), .value = A3_EXTERNAL),
    FAULT("pdr-wildcard-accepted", "wildcard-support", "PDR accepts an unannounced internal prefix",
          ON_REQUEST(SIMCO3_PDR, narrow_address), .value = A0_INTERNAL),
    FAULT("prefix-31-no-wildcard", "wildcard-support", "A /31 does not count as a wildcard",
          ON_REQUEST(SIMCO3_PER, narrow_one_bit), .value = A0_INTERNAL),
    FAULT("port-wildcard-accepted", "wildcard-support", "An unannounced port wildcard is accepted",
          .box = "strict", ON_REQUEST(SIMCO3_PER, narrow_port), .value = A3_EXTERNAL),
    FAULT("wildcard-wrong-code", "wildcard-support", "An unannounced wildcard gets 0x034B",
          RECODE(ANY_TYPE, SIMCO3_WILDCARD_UNSUPPORTED, SIMCO3_INCONSISTENT)),
    FAULT("bidirectional-wildcard-accepted", "bidirectional-wildcard",
          "A bidirectional PER may have wildcards",
          ON_REQUEST(SIMCO3_PER, simco3_ignore_bidirectional)),
    FAULT("range-taken-as-wildcard", "per-granted", "A bidirectional rule may have no range",
          ON_REQUEST(SIMCO3_PER, range_is_wildcard)),
    FAULT("mixed-versions-accepted", "ip-version", "A box without translation joins IPv6 and IPv4",
          ON_REQUEST(SIMCO3_PER, ignore_external_version)),
    FAULT("undefined-nat-mode", "nat-mode", "A NAT ignores the mode",
          ON_REQUEST(SIMCO3_PRR, simco3_native_mode), .value = true),
    FAULT("firewall-checks-nat-mode", "firewall-ignores-parameters",
          "A firewall refuses the mode \"twice\"", ON_REQUEST(SIMCO3_PRR, firewall_checks_mode)),
    FAULT("per-lifetime-zero", "lifetime-zero", "PER with lifetime 0 makes a rule",
          ON_REQUEST(SIMCO3_PER, zero_lifetime_is_one)),
    FAULT("pea-lifetime-zero", "lifetime-zero", "PEA with lifetime 0 makes a rule",
          ON_REQUEST(SIMCO3_PEA, zero_lifetime_is_one)),
    FAULT("plc-zero-keeps-rule", "plc-deletes", "PLC with lifetime 0 leaves one second",
          ON_REQUEST(SIMCO3_PLC, zero_lifetime_is_one)),
    FAULT("minimum-lifetime", "lifetime-bounds", "PDR is granted at least 5 s",
          ON_REQUEST(SIMCO3_PDR, raise_short_lifetime)),
    FAULT("plc-adds-time", "lifetime-bounds", "PLC adds to the remaining lifetime",
          ON_REQUEST(SIMCO3_PLC, add_to_lifetime)),
    FAULT("pid-31-bits", "status-values", "PRS ignores the top bit of the PID",
          ON_REQUEST(SIMCO3_PRS, mask_identifiers), .value = 0x7fffffff),
    FAULT("gid-31-bits", "group-join", "PER ignores the top bit of the GID",
          ON_REQUEST(SIMCO3_PER, mask_identifiers), .value = 0x7fffffff),
    FAULT("unknown-rule-wrong-code", "rule-exists", "PLC for an unused PID gets 0x0345",
          RECODE(SIMCO3_PLC, SIMCO3_NO_SUCH_RULE, SIMCO3_RULE_DENIED)),
    FAULT("unknown-rule-deleted", "rule-exists", "Deleting an unused PID succeeds",
          RECODE(SIMCO3_PLC, SIMCO3_NO_SUCH_RULE, SIMCO3_PRD_REPLY)),
    FAULT("unknown-group-created", "group-exists", "PRR for an unknown group makes a new one",
          ON_REQUEST(SIMCO3_PRR, ignore_group), .value = SIMCO3_NO_SUCH_GROUP),
    FAULT("foreign-group-accepted", "group-access", "PER for another agent's group succeeds",
          ON_REQUEST(SIMCO3_PER, ignore_group), .value = SIMCO3_GROUP_DENIED),
    FAULT("foreign-group-wrong-code", "group-access",
          "Another agent's group is reported as unknown",
          RECODE(ANY_TYPE, SIMCO3_GROUP_DENIED, SIMCO3_NO_SUCH_GROUP)),
    FAULT("group-not-joined", "group-join", "PRR always makes a new group",
          ON_REQUEST(SIMCO3_PRR, ignore_group)),
    FAULT("stranger-changes", "rule-access", "A stranger may use PLC on any rule",
          ON_REQUEST(SIMCO3_PLC, hook_as_admin), .value = ROLE_STRANGER),
    FAULT("stranger-enables", "rule-access", "A stranger may enable any reservation",
          ON_REQUEST(SIMCO3_PEA, hook_as_admin), .value = ROLE_STRANGER),
    FAULT("stranger-inspects", "rule-access", "A stranger gets any rule's status",
          ON_REQUEST(SIMCO3_PRS, hook_as_admin), .value = ROLE_STRANGER),
    FAULT("stranger-lists", "list-access", "A stranger's list has every rule",
          ON_REQUEST(SIMCO3_PRL, hook_as_admin), .value = ROLE_STRANGER),
    FAULT("foreign-rule-hidden", "rule-access", "Another agent's rule is reported as unknown",
          RECODE(SIMCO3_PRS, SIMCO3_RULE_DENIED, SIMCO3_NO_SUCH_RULE)),
    FAULT("foreign-rule-wrong-code", "rule-access", "PLC on another agent's rule gets 0x0341",
          RECODE(SIMCO3_PLC, SIMCO3_RULE_DENIED, SIMCO3_NOT_AUTHORIZED)),
    FAULT("monitor-reserves", "transaction-authorization",
          "An agent that may not configure can reserve", ON_REQUEST(SIMCO3_PRR, hook_as_admin),
          .value = ROLE_MONITOR),
    FAULT("monitor-deletes", "transaction-authorization",
          "An agent that may not configure can delete", ON_REQUEST(SIMCO3_PLC, delete_as_admin),
          .value = ROLE_MONITOR),
    FAULT("refused-rule-listed", "refusal-changes-nothing",
          "PER with lifetime 0 is refused, and leaves a rule", .box = "firewall",
          ON_REQUEST(SIMCO3_PER, reserve_despite_refusal)),
    FAULT("deletes-without-session", "refusal-changes-nothing",
          "PLC without an open session is refused, and deletes the rule",
          ON_REQUEST(SIMCO3_PLC, delete_without_session)),
    FAULT("monitor-disables", "transaction-authorization",
          "An agent that may not configure can disable", ON_REQUEST(SIMCO3_PDR, hook_as_admin),
          .value = ROLE_MONITOR),
    FAULT("unannounced-pdr-wrong-code", "pdr-support", "An unannounced PDR gets 0x0312",
          RECODE(SIMCO3_PDR, SIMCO3_NOT_SUPPORTED, SIMCO3_BADLY_FORMED)),
    FAULT("enabled-pea-wrong-code", "pea-needs-reservation", "PEA for an enabled rule gets 0x0343",
          RECODE(SIMCO3_PEA, SIMCO3_INCONSISTENT, SIMCO3_NO_SUCH_RULE)),
    FAULT("misfit-wrong-code", "pea-fits", "A PEA of another protocol than reserved gets 0x0344",
          RECODE(SIMCO3_PEA, SIMCO3_PROTOCOL_MISMATCH, SIMCO3_NO_SUCH_GROUP)),
    FAULT("odd-parity-ignored", "reserve-parity", "PRR for an odd port gets any",
          ON_REQUEST(SIMCO3_PRR, ignore_parity), .value = PARITY_ODD),
    FAULT("same-parity-ignored", "enable-parity", "PER does not keep parity",
          ON_REQUEST(SIMCO3_PER, ignore_parity),
          ON_MESSAGE(SIMCO3_PER_REPLY, simco3_restore_direction), .value = PARITY_SAME,
          .flags = DEVIATION_EDITS_INSTALLED_RULES),
    FAULT("reserved-range-8-bits", "port-range", "PRR reads 8 bits of the range",
          ON_REQUEST(SIMCO3_PRR, cap_reserved_range)),
    FAULT("identical-rule-refused", "overlap-accepted", "An identical rule is a conflict",
          ON_REQUEST(SIMCO3_PER, refuse_identical)),
    FAULT("identical-pea-refused", "overlap-accepted", "A PEA for an enabled flow is a conflict",
          ON_REQUEST(SIMCO3_PEA, refuse_identical), .box = "firewall"),
    FAULT("per-ignores-disable-rules", "disable-conflict", "PER does not look for disable rules",
          ON_REQUEST(SIMCO3_PER, hide_rule_index), .value = true),
    FAULT("pea-ignores-disable-rules", "disable-conflict", "PEA does not look for disable rules",
          ON_REQUEST(SIMCO3_PEA, hide_rule_index), .value = true),
    FAULT("conflict-wrong-code", "disable-conflict", "A conflict with a disable rule gets 0x034A",
          RECODE(ANY_TYPE, SIMCO3_CONFLICT, SIMCO3_CONFIGURATION_FAILED)),
    FAULT("pdr-ends-nothing", "pdr-ends-conflicts",
          "A disable rule leaves conflicting rules in place",
          ON_REQUEST(SIMCO3_PDR, hide_rule_index)),
    FAULT("pdr-misses-last-port", "pdr-ends-conflicts",
          "A disable rule for two ports covers the first",
          ON_REQUEST(SIMCO3_PDR, disable_first_port_only)),
    FAULT("pdr-one-port-too-wide", "pdr-spares-others",
          "A disable rule also ends rules just above it",
          ON_MESSAGE(SIMCO3_PDR_REPLY, end_too_much), .value = 1),
    FAULT("pdr-ignores-external", "pdr-spares-others",
          "A disable rule ends every rule of its internal endpoint",
          ON_MESSAGE(SIMCO3_PDR_REPLY, end_too_much)),
    FAULT("refused-pdr-ends-rules", "refusal-changes-nothing",
          "A PDR with lifetime 0 still ends rules", .request = SIMCO3_PDR,
          ON_MESSAGE(SIMCO3_CONFIGURATION_FAILED, end_too_much)),
    FAULT("refused-pea-ends-reservation", "refusal-changes-nothing",
          "A refused PEA ends the reservation", .request = SIMCO3_PEA,
          ON_MESSAGE(ANY_TYPE, end_named_rule)),
    FAULT("refused-plc-takes-effect", "refusal-changes-nothing",
          "A stranger's PLC is refused, and carried out", .request = SIMCO3_PLC,
          ON_MESSAGE(SIMCO3_RULE_DENIED, change_despite_refusal)),
    FAULT("deletion-takes-group", "individual-lifetime", "Deleting a rule ends its whole group",
          ON_REQUEST(SIMCO3_PLC, delete_whole_group)),
    FAULT("reservation-not-deleted", "deleted-rule-gone", "A reservation stays after its PRD reply",
          ON_REQUEST(SIMCO3_PLC, pretend_to_delete)),
    {0},
};
