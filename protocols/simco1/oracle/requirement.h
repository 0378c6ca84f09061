/* The requirements that the oracle judges; see scenarios/requirements/simco1.xml. */
#ifndef PROTOCOLS_SIMCO1_ORACLE_REQUIREMENT_H
#define PROTOCOLS_SIMCO1_ORACLE_REQUIREMENT_H

#define SIMCO1_REQUIREMENTS(X)            \
    X(REPLY_FORMAT, "reply-format")       \
    X(REQUEST_ID, "request-id")           \
    X(ONE_REPLY, "one-reply")             \
    X(GRAMMAR, "grammar")                 \
    X(LARGE_NUMBERS, "large-numbers")     \
    X(DISCARD, "discard")                 \
    X(UNKNOWN_COMMAND, "unknown-command") \
    X(SYNTAX_ERROR, "syntax-error")       \
    X(OPEN_FIRST, "open-first")           \
    X(VERSION, "version")                 \
    X(CHALLENGE, "challenge")             \
    X(AUTHENTICATION, "authentication")   \
    X(REOPEN, "reopen")                   \
    X(BACK_TO_CLOSED, "back-to-closed")   \
    X(CLOSE, "close")                     \
    X(DISCONNECT, "disconnect")           \
    X(END_NOTICE, "end-notice")           \
    X(IDENTIFIERS, "identifiers")         \
    X(TIMEOUT, "timeout")                 \
    X(MAX_TIMEOUT, "max-timeout")         \
    X(GROUP_CAP, "group-cap")             \
    X(ZERO_TIMEOUT, "zero-timeout")       \
    X(GROUP_CREATE, "group-create")       \
    X(GROUP_REFRESH, "group-refresh")     \
    X(GROUP_REMOVE, "group-remove")       \
    X(GROUP_EXPIRY, "group-expiry")       \
    X(MEMBERS_REMOVED, "members-removed") \
    X(UNKNOWN_GROUP, "unknown-group")     \
    X(UNKNOWN_BINDING, "unknown-binding") \
    X(ADDRESS_CHECK, "address-check")     \
    X(PROTOCOL_CHECK, "protocol-check")   \
    X(PORT_CHECK, "port-check")           \
    X(NOSP_CHECK, "nosp-check")           \
    X(WILDCARDS, "wildcards")             \
    X(RESERVE, "reserve")                 \
    X(BIND, "bind")                       \
    X(COMPLETE, "complete")               \
    X(REFRESH, "refresh")                 \
    X(REMOVE, "remove")                   \
    X(MODIFICATION, "modification")       \
    X(FAILURE_REMOVES, "failure-removes") \
    X(RESV_ON_BINDING, "resv-on-binding") \
    X(BINDING_EXPIRY, "binding-expiry")   \
    X(FIREWALL_SET, "firewall-set")       \
    X(NAT_SET, "nat-set")                 \
    X(STABLE_SET, "stable-set")           \
    X(DISTINCT_SETS, "distinct-sets")     \
    X(ACCESS, "access")                   \
    X(END_REMOVES, "end-removes")         \
    X(ORPHANS_EXPIRE, "orphans-expire")

enum simco1_requirement {
#define X(name, id) REQ_##name,
    SIMCO1_REQUIREMENTS(X)
#undef X
        REQUIREMENT_COUNT
};

/* See docs/simco1.md. */
enum simco1_ruling {
    RULING_EXAMPLE_FORM = 101,
    RULING_PARITY = 102,
    RULING_REFRESH_CODE = 103,
    RULING_EMPTY_RESERVATION = 104,
    RULING_ZERO_ADDRESS = 105,
    RULING_OTHER_VERSION = 108,
    RULING_NOT_OPEN = 109,
    RULING_CLOSING_AFTER_421 = 110,
    RULING_ACCESS = 111,
    RULING_SIDES = 112,
    RULING_FIRST_SET = 113,
    RULING_BIND_ON_RESERVATION = 114,
    RULING_LONG_GROUP = 115,
    RULING_BAD_FIELD = 116,
    RULING_IP_VERSION = 121,
    RULING_CHANGED_REMOVAL = 122,
    RULING_ROUTED_IPV6 = 123,
    RULING_LATE_540 = 160,
};

const char *simco1_requirement_id(unsigned requirement);

#endif
