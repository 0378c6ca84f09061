/* The requirements that the oracle judges; see scenarios/requirements/simco3.xml. */
#ifndef PROTOCOLS_SIMCO3_ORACLE_REQUIREMENT_H
#define PROTOCOLS_SIMCO3_ORACLE_REQUIREMENT_H

#define ORACLE_REQUIREMENTS(X)                                    \
    X(MESSAGE_TYPE, "message-type")                               \
    X(MESSAGE_FORMAT, "message-format")                           \
    X(REPLY_TID, "reply-tid")                                     \
    X(ONE_REPLY, "one-reply")                                     \
    X(NOTIFICATION_TID, "notification-tid")                       \
    X(CAPABILITIES_VALID, "capabilities-valid")                   \
    X(HEADER_CHECK, "header-check")                               \
    X(WHOLE_MESSAGE, "whole-message")                             \
    X(STALL_TIMEOUT, "stall-timeout")                             \
    X(BFM_ENDS_SESSION, "bfm-ends-session")                       \
    X(BASIC_TYPE_CHECK, "basic-type-check")                       \
    X(FIRST_REQUEST_IS_SE, "first-request-is-se")                 \
    X(SUB_TYPE_CHECK, "sub-type-check")                           \
    X(ATTRIBUTE_CHECK, "attribute-check")                         \
    X(ERROR_CLOSES_CONNECTION, "error-closes-connection")         \
    X(SESSION_STAYS_OPEN, "session-stays-open")                   \
    X(SE_OPENS, "se-opens")                                       \
    X(SE_NOT_APPLICABLE, "se-not-applicable")                     \
    X(SE_VERSION, "se-version")                                   \
    X(SE_AUTHORIZATION, "se-authorization")                       \
    X(SE_CHALLENGE_ANSWERED, "se-challenge-answered")             \
    X(SA_OPENS, "sa-opens")                                       \
    X(SA_NOT_APPLICABLE, "sa-not-applicable")                     \
    X(NOAUTH_NO_POLICY, "noauth-no-policy")                       \
    X(REFUSAL_CLOSES_CONNECTION, "refusal-closes-connection")     \
    X(ST_ANSWERED, "st-answered")                                 \
    X(ST_CLOSES_CONNECTION, "st-closes-connection")               \
    X(ST_IGNORES_REST, "st-ignores-rest")                         \
    X(AST_NEEDS_SESSION, "ast-needs-session")                     \
    X(AST_CLOSES_CONNECTION, "ast-closes-connection")             \
    X(AST_AFTER_REPLIES, "ast-after-replies")                     \
    X(SILENCE_AFTER_END, "silence-after-end")                     \
    X(PARALLEL_SESSIONS, "parallel-sessions")                     \
    X(MANDATORY_TRANSACTIONS, "mandatory-transactions")           \
    X(AGENT_FAILOVER, "agent-failover")                           \
    X(RANGE_IS_NO_WILDCARD, "range-is-no-wildcard")               \
    X(FIREWALL_IGNORES_PARAMETERS, "firewall-ignores-parameters") \
    X(PRR_GRANTED, "prr-granted")                                 \
    X(PER_GRANTED, "per-granted")                                 \
    X(PEA_GRANTED, "pea-granted")                                 \
    X(PDR_GRANTED, "pdr-granted")                                 \
    X(PLC_CHANGES, "plc-changes")                                 \
    X(PLC_DELETES, "plc-deletes")                                 \
    X(PRS_REPORTS, "prs-reports")                                 \
    X(PRL_LISTS, "prl-lists")                                     \
    X(TRANSACTION_AUTHORIZATION, "transaction-authorization")     \
    X(PDR_SUPPORT, "pdr-support")                                 \
    X(GROUP_EXISTS, "group-exists")                               \
    X(GROUP_ACCESS, "group-access")                               \
    X(RULE_EXISTS, "rule-exists")                                 \
    X(RULE_ACCESS, "rule-access")                                 \
    X(PEA_NEEDS_RESERVATION, "pea-needs-reservation")             \
    X(PEA_FITS, "pea-fits")                                       \
    X(TUPLE_LOCATION, "tuple-location")                           \
    X(TUPLE_PROTOCOL, "tuple-protocol")                           \
    X(TUPLE_RANGE, "tuple-range")                                 \
    X(FIELD_VALUES, "field-values")                               \
    X(IP_VERSION, "ip-version")                                   \
    X(WILDCARD_SUPPORT, "wildcard-support")                       \
    X(BIDIRECTIONAL_WILDCARD, "bidirectional-wildcard")           \
    X(NAT_MODE, "nat-mode")                                       \
    X(DISABLE_CONFLICT, "disable-conflict")                       \
    X(OVERLAP_ACCEPTED, "overlap-accepted")                       \
    X(LIFETIME_ZERO, "lifetime-zero")                             \
    X(LIFETIME_BOUNDS, "lifetime-bounds")                         \
    X(ATOMIC_REQUESTS, "atomic-requests")                         \
    X(PID_UNIQUE, "pid-unique")                                   \
    X(GROUP_NEW, "group-new")                                     \
    X(GROUP_JOIN, "group-join")                                   \
    X(PEA_KEEPS_IDENTIFIERS, "pea-keeps-identifiers")             \
    X(PEA_KEEPS_TUPLES, "pea-keeps-tuples")                       \
    X(FIREWALL_RESERVATION, "firewall-reservation")               \
    X(FIREWALL_ECHO, "firewall-echo")                             \
    X(NAT_OUTSIDE_TUPLE, "nat-outside-tuple")                     \
    X(NAT_INSIDE_TUPLE, "nat-inside-tuple")                       \
    X(TRADITIONAL_INSIDE_TUPLE, "traditional-inside-tuple")       \
    X(PORT_RANGE, "port-range")                                   \
    X(RESERVE_PARITY, "reserve-parity")                           \
    X(ENABLE_PARITY, "enable-parity")                             \
    X(BINDING_UNIQUE, "binding-unique")                           \
    X(STATUS_TYPE, "status-type")                                 \
    X(STATUS_VALUES, "status-values")                             \
    X(STATUS_LIFETIME, "status-lifetime")                         \
    X(STATUS_OWNER, "status-owner")                               \
    X(GROUP_ONE_OWNER, "group-one-owner")                         \
    X(LIST_COMPLETE, "list-complete")                             \
    X(LIST_ACCESS, "list-access")                                 \
    X(LIST_TOO_BIG, "list-too-big")                               \
    X(RULE_PERSISTS, "rule-persists")                             \
    X(DELETED_RULE_GONE, "deleted-rule-gone")                     \
    X(RULE_EXPIRES, "rule-expires")                               \
    X(PDR_ENDS_CONFLICTS, "pdr-ends-conflicts")                   \
    X(REFUSAL_CHANGES_NOTHING, "refusal-changes-nothing")         \
    X(ARE_ON_CREATE, "are-on-create")                             \
    X(ARE_ON_CHANGE, "are-on-change")                             \
    X(ARE_ON_DELETE, "are-on-delete")                             \
    X(ARE_ON_END, "are-on-end")                                   \
    X(ARE_LIFETIME, "are-lifetime")                               \
    X(ARE_ACCESS, "are-access")                                   \
    X(ARE_NOT_TO_REQUESTER, "are-not-to-requester")               \
    X(ARE_NEEDS_SESSION, "are-needs-session")

enum requirement {
#define X(name, id) REQ_##name,
    ORACLE_REQUIREMENTS(X)
#undef X
        REQUIREMENT_COUNT
};

/* Steps assert it, and so may an excuse. */
#define SIMCO3_RESOURCES_REQUIREMENT "resources-return"

extern const char *const simco3_requirement_ids[REQUIREMENT_COUNT];

static inline const char *requirement_id(unsigned requirement)
{
    return simco3_requirement_ids[requirement];
}

#endif
