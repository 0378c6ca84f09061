/* The checks on A0 and A3 that PER, PEA and PDR share (RFC 4540 8.3.1, 8.4.1, 8.8.2). */
#include <stdlib.h>

#include "protocols/simco3/oracle/expect.h"
#include "protocols/simco3/oracle/overlap.h"
#include "protocols/simco3/oracle/rule_table.h"

struct endpoints {
    const struct tuple *internal, *external;
    const struct capabilities *can;
    uint16_t type;
};

static void expect_for_consistency(struct answers *answers, const struct simco3_message *request,
                                   const struct endpoints *ends)
{
    const struct tuple *a0 = ends->internal;
    const struct tuple *a3 = ends->external;
    if (request->locations[A0_INTERNAL] != A0_INTERNAL ||
        request->locations[A3_EXTERNAL] != A3_EXTERNAL)
        answers_require(answers, REQ_TUPLE_LOCATION, SIMCO3_INCONSISTENT,
                        "the tuples are not internal and external, in that order");
    if (a0->ip_protocol != a3->ip_protocol)
        answers_require(answers, REQ_TUPLE_PROTOCOL, SIMCO3_INCONSISTENT,
                        "the tuples name different protocols");
    if (a0->protocol_only || a3->protocol_only)
        return;
    if (a0->range == RANGE_ALL || a3->range == RANGE_ALL) {
        answers_tolerate(answers, REQ_TUPLE_RANGE, ANY_REFUSAL, 17);
    } else if (a0->range != a3->range) {
        /* The same section calls the range of a wildcard port irrelevant (ruling 31). */
        answers_if(answers, names_ports(a0) && names_ports(a3) ? YES : MAYBE, REQ_TUPLE_RANGE,
                   SIMCO3_INCONSISTENT, "the port ranges differ");
    }
}

static void expect_for_undefined(struct answers *answers, enum truth undefined, uint16_t type,
                                 const char *defect)
{
    answers_if(answers, undefined, REQ_FIELD_VALUES, type, defect);
    if (undefined != NO)
        answers_tolerate(answers, REQ_FIELD_VALUES, ANY_REFUSAL, 15);
}

static void expect_for_values(struct answers *answers, const struct tuple *tuple,
                              const struct tuple *other)
{
    if (tuple->protocol_only)
        return;
    if (tuple->prefix_length > ip_bits(tuple->address.version))
        expect_for_undefined(answers, YES, SIMCO3_ILLEGAL_ADDRESS,
                             "a prefix is longer than its address");
    if (tuple->range == 0)
        expect_for_undefined(answers, names_ports(tuple) ? YES : MAYBE, SIMCO3_ILLEGAL_RANGE,
                             "a port range is 0");
    if (names_ports(tuple) && tuple->port + with_real_range(tuple, other).range > 65536)
        expect_for_undefined(answers, tuple->range == RANGE_ALL ? MAYBE : YES, SIMCO3_ILLEGAL_PORT,
                             "a port range passes 65535");
}

static void expect_for_versions(struct answers *answers, const struct endpoints *ends)
{
    uint8_t internal = ends->internal->address.version;
    uint8_t external = ends->external->address.version;
    enum truth mismatch = NO;
    if (!(internal & ends->can->internal_versions) || !(external & ends->can->external_versions))
        mismatch = YES;
    else if (internal != external && !ends->can->protocol_translation)
        mismatch = ends->can->twice_nat ? MAYBE : YES;
    /* A PDR for an impossible flow does no harm, and "protocols only" names no address. */
    if (mismatch == YES && (ends->type == SIMCO3_PDR || ends->internal->protocol_only ||
                            ends->external->protocol_only))
        mismatch = MAYBE;
    answers_if(answers, mismatch, REQ_IP_VERSION, SIMCO3_IP_VERSION_MISMATCH,
               "the middlebox does not announce these IP versions");
    if (mismatch != NO) /* no procedure names the code */
        answers_tolerate(answers, REQ_IP_VERSION, ANY_REFUSAL, 34);
}

/* For other protocols than TCP and UDP, the text does not say what port 0 is. */
static enum truth wildcards_port(const struct tuple *tuple)
{
    if (tuple->ip_protocol == IP_PROTOCOL_ANY || (tuple->port && !tuple->protocol_only))
        return NO;
    return is_tcp_or_udp(tuple->ip_protocol) ? YES : MAYBE;
}

static enum truth any_port_wildcard(const struct endpoints *ends)
{
    enum truth internal = wildcards_port(ends->internal);
    enum truth external = wildcards_port(ends->external);
    return MAX_OF(internal, external);
}

static void expect_for_wildcards(struct answers *answers, const struct endpoints *ends)
{
    const struct capabilities *can = ends->can;
    bool internal = wildcards_address(ends->internal);
    bool external = wildcards_address(ends->external);
    enum truth ports = any_port_wildcard(ends);
    /* No capability covers the protocol wildcard, but it implies that of ports. */
    if (ends->internal->ip_protocol == IP_PROTOCOL_ANY)
        ports = MAYBE;
    enum truth unsupported = can->port_wildcard ? NO : ports;
    if ((internal && !can->internal_wildcard) || (external && !can->external_wildcard))
        unsupported = YES;
    answers_if(answers, unsupported, REQ_WILDCARD_SUPPORT, SIMCO3_WILDCARD_UNSUPPORTED,
               "that wildcard is not announced");
    if (internal || external || ports != NO)
        answers_free_to(answers, SIMCO3_WILDCARD_UNSUPPORTED);
    if (ends->type == SIMCO3_PEA && !can->port_wildcard &&
        (ends->internal->range > 1 || ends->external->range > 1))
        answers_tolerate(answers, REQ_WILDCARD_SUPPORT, SIMCO3_WILDCARD_UNSUPPORTED, 19);
    if (ends->type != SIMCO3_PDR && can->nat && wildcards_port(ends->internal) == YES &&
        !answers->defect) {
        answers_tolerate(answers, REQ_NAT_OUTSIDE_TUPLE, SIMCO3_INCONSISTENT, 22);
        answers_tolerate(answers, REQ_NAT_OUTSIDE_TUPLE, SIMCO3_ILLEGAL_PORT, 22);
    }
}

static void expect_for_parameters(struct answers *answers, struct enable_parameters enable,
                                  const struct endpoints *ends)
{
    if (enable.direction < DIRECTION_IN || enable.direction > DIRECTION_BOTH)
        expect_for_undefined(answers, YES, SIMCO3_INCONSISTENT, "the direction is undefined");
    if (enable.parity != PARITY_ANY && enable.parity != PARITY_SAME)
        expect_for_undefined(answers, MAYBE, SIMCO3_INCONSISTENT, NULL);
    if (enable.direction != DIRECTION_BOTH)
        return;
    bool addresses = wildcards_address(ends->internal) || wildcards_address(ends->external);
    enum truth wildcard = addresses ? YES : any_port_wildcard(ends);
    if (wildcard == YES && ends->type == SIMCO3_PEA && !answers->defect) {
        /* Without that check, the wildcard meets local policy. */
        answers_tolerate(answers, REQ_BIDIRECTIONAL_WILDCARD, SIMCO3_PER_REPLY, 18);
        answers_tolerate(answers, REQ_BIDIRECTIONAL_WILDCARD, SIMCO3_CONFIGURATION_FAILED, 18);
    }
    answers_if(answers, wildcard, REQ_BIDIRECTIONAL_WILDCARD, SIMCO3_INCONSISTENT,
               "a bidirectional rule has a wildcard");
}

bool simco3_was_granted_before(const struct transaction *transaction)
{
    const struct simco3_message *request = &transaction->request;
    const struct tuple *internal = &request->tuples[A0_INTERNAL];
    bool nat = transaction->connection->capabilities.nat;
    bool granted = false;
    LIST_EACH (struct simco3_rule, rule, transaction->connection->scope->rules, known.of_scope) {
        if (rule->known.action != RULE_ENABLE)
            continue;
        /* A NAT has bound a reservation to ports that a PER need not get. */
        bool same = !(rule->was_reserved && nat) &&
                    tuple_identical(&rule->known.at[A0_INTERNAL], internal) &&
                    tuple_identical(&rule->known.at[A3_EXTERNAL], &request->tuples[A3_EXTERNAL]) &&
                    rule->known.enable.direction == request->enable.direction &&
                    rule->known.enable.parity == request->enable.parity;
        /* Another binding of the same internal endpoint may conflict (RFC 5189 2.3.9). */
        if (!same && simco3_rule_present(rule, transaction) != NO && nat &&
            simco3_tuples_meet(&rule->known.at[A0_INTERNAL], internal) != NO)
            return false;
        granted |= same;
    }
    LIST_EACH (struct transaction, other, transaction->connection->oracle->transactions, of_oracle)
        if (nat && (other->request.type == SIMCO3_PER || other->request.type == SIMCO3_PEA) &&
            simco3_tuples_meet(&other->request.tuples[A0_INTERNAL], internal) != NO)
            return false;
    return granted && request->type == SIMCO3_PER;
}

static void expect_for_disable_rules(struct answers *answers, const struct transaction *transaction)
{
    const struct simco3_message *request = &transaction->request;
    const struct oracle *oracle = transaction->connection->oracle;
    enum truth conflict = NO;
    rule_list candidates = simco3_rules_by_endpoints(oracle, RULE_DISABLE, request->tuples);
    VECTOR_EACH (struct simco3_rule *, rule, candidates) {
        enum truth meets = simco3_flows_meet((*rule)->known.at, request->tuples);
        enum truth present = simco3_rule_present(*rule, transaction);
        answers->uncertain |= meets != NO && present == MAYBE;
        if (meets == YES && present == YES)
            allowed_of(answers)->conflict = *rule;
        conflict = MAX_OF(conflict, MIN_OF(meets, present));
    }
    free(candidates.items);
    LIST_EACH (struct transaction, other, oracle->transactions, of_oracle)
        if (other->request.type == SIMCO3_PDR && conflict == NO)
            conflict = simco3_flows_meet(other->request.tuples, request->tuples) ? MAYBE : NO;
    if (conflict == NO && oracle->disable_rule_ended > transaction->sent)
        conflict = MAYBE;
    answers_if(answers, conflict, REQ_DISABLE_CONFLICT, SIMCO3_CONFLICT,
               "a disable rule covers the flow");
}

/* A NAT may be unable to bind an endpoint twice (RFC 5189 2.3.9), and may check that early. */
static void expect_for_bound_endpoint(struct answers *answers,
                                      const struct transaction *transaction)
{
    const struct tuple *internal = &transaction->request.tuples[A0_INTERNAL];
    if (allowed_of(answers)->reply_type != SIMCO3_CONFLICT ||
        transaction->request.type == SIMCO3_PDR || !transaction->connection->capabilities.nat ||
        answers_find(answers, SIMCO3_CONFLICT))
        return;
    LIST_EACH (struct simco3_rule, rule, transaction->connection->scope->rules, known.of_scope) {
        if (rule->known.action == RULE_ENABLE && simco3_rule_present(rule, transaction) != NO &&
            simco3_tuples_meet(&rule->known.at[A0_INTERNAL], internal) != NO) {
            answers_tolerate(answers, answers->requirement, SIMCO3_CONFLICT, 90);
            return;
        }
    }
}

void simco3_expect_tuples(struct answers *answers, const struct transaction *transaction)
{
    const struct simco3_message *request = &transaction->request;
    struct endpoints ends = {&request->tuples[A0_INTERNAL], &request->tuples[A3_EXTERNAL],
                             &transaction->connection->capabilities, request->type};
    expect_for_consistency(answers, request, &ends);
    expect_for_values(answers, ends.internal, ends.external);
    expect_for_values(answers, ends.external, ends.internal);
    expect_for_versions(answers, &ends);
    expect_for_wildcards(answers, &ends);
    if (request->type != SIMCO3_PDR) {
        expect_for_disable_rules(answers, transaction);
        expect_for_parameters(answers, request->enable, &ends);
    }
    if (answers->defect) {
        expect_for_bound_endpoint(answers, transaction);
        return;
    }
    /* Rules and policies that were there before the run are unknown. */
    if (allowed_of(answers)->reply_type != SIMCO3_CONFLICT ||
        !simco3_was_granted_before(transaction))
        answers_free_to(answers, SIMCO3_CONFLICT);
    answers_free_to(answers, SIMCO3_ILLEGAL_ADDRESS);
    answers_free_to(answers, SIMCO3_ILLEGAL_PORT);
    if (ends.internal->range > 1 || ends.external->range > 1)
        answers_free_to(answers, SIMCO3_ILLEGAL_RANGE);
    if (request->enable.parity == PARITY_SAME && ends.can->nat)
        answers_free_to(answers, SIMCO3_PARITY_MISMATCH);
}
