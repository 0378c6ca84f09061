/* Orders of messages across connections that a test over a network meets only by chance. */
#include "conformance/oracle/simco3/oracle.h"
#include "tests/support.h"

static struct scheduler scheduler;
static struct oracle_scope scope;
static struct buffer violations;
static unsigned early_ends;
static bool announces_pdr;

static void on_finding(struct oracle_scope *from, struct finding *finding)
{
    (void)from;
    if (finding->kind == FINDING_VIOLATION)
        buffer_printf(&violations, "%s%s", violations.size ? " " : "", finding->requirement);
    finding_free(finding);
}

static void on_exercised(struct oracle_scope *from, unsigned requirement)
{
    (void)from;
    (void)requirement;
}

static void on_rule_ended(struct oracle_scope *from, const struct known_rule *rule)
{
    (void)from;
    early_ends += rule->end == RULE_ENDED_EARLY;
}

static void on_progress(struct oracle_scope *from)
{
    (void)from;
}

static void put(struct oracle_connection *connection, struct simco3_message message)
{
    static uint32_t notification_tid;
    struct buffer bytes = {0};
    struct exchange exchange;
    if (simco3_basic_type(message.type) == SIMCO3_NOTIFICATION)
        message.tid = notification_tid++;
    simco3_encode(&bytes, &message);
    if (simco3_basic_type(message.type) == SIMCO3_REQUEST)
        oracle_sent(connection, buffer_span(&bytes));
    else
        oracle_received(connection, buffer_span(&bytes), &exchange);
    buffer_free(&bytes);
}

#define PUT(connection, kind, ...) \
    put(connection, (struct simco3_message){.type = SIMCO3_##kind, __VA_ARGS__})

static struct oracle_connection *open_session(enum role role)
{
    if (!scope.oracle) {
        scope = (struct oracle_scope){on_finding, on_exercised, on_rule_ended, on_progress};
        oracle_scope_open(oracle_new(&scheduler, &(struct tolerances){2 * SECOND, 2 * SECOND, 0}),
                          &scope);
    }
    struct oracle_connection *connection = oracle_connect(&scope, role);
    PUT(connection, SE, .major = 3);
    PUT(connection, SE_REPLY,
        .capabilities = {.firewall = true,
                         .disable_rules = announces_pdr,
                         .internal_versions = IP_V4,
                         .external_versions = IP_V4,
                         .max_lifetime = 600});
    return connection;
}

static void ask_reservation(struct oracle_connection *connection, uint32_t tid)
{
    PUT(connection, PRR, .tid = tid,
        .reserve = {NAT_MODE_TRADITIONAL, PARITY_ANY, IP_V4, IP_V4, PROTOCOL_UDP, 1},
        .lifetime = 60);
}

static void grant_reservation(struct oracle_connection *connection, uint32_t tid, uint32_t pid)
{
    PUT(connection, PRR_REPLY, .tid = tid, .pid = pid, .gid = tid, .lifetime = 60,
        .tuples[A2_OUTSIDE] = tuple_any(IP_V4, PROTOCOL_UDP), .locations[A2_OUTSIDE] = A2_OUTSIDE);
}

static void reserve(struct oracle_connection *connection, uint32_t tid, uint32_t pid)
{
    ask_reservation(connection, tid);
    grant_reservation(connection, tid, pid);
}

static void conclude(const char *expected)
{
    struct oracle *oracle = scope.oracle;
    oracle_settle(&scope);
    ck_assert_str_eq(buffer_text(&violations), expected);
    oracle_scope_close(&scope);
    oracle_free(oracle);
    scheduler_free(&scheduler);
    buffer_free(&violations);
    scope.oracle = NULL;
}

START_TEST(a_pid_may_return_before_the_word_of_its_deletion)
{
    struct oracle_connection *first = open_session(ROLE_OWNER);
    struct oracle_connection *second = open_session(ROLE_OWNER);
    reserve(first, 1, 5);
    PUT(first, PLC, .tid = 2, .pid = 5);
    reserve(second, 3, 5);
    PUT(first, PRD_REPLY, .tid = 2);
    conclude("");
}
END_TEST

START_TEST(a_later_deletion_does_not_excuse_a_doubled_pid)
{
    struct oracle_connection *owner = open_session(ROLE_OWNER);
    reserve(owner, 1, 5);
    reserve(owner, 2, 5);
    PUT(owner, PLC, .tid = 3, .pid = 5);
    PUT(owner, PRD_REPLY, .tid = 3);
    conclude("pid-unique");
}
END_TEST

START_TEST(an_end_that_is_told_late_belongs_to_the_earlier_holder_of_the_pid)
{
    struct oracle_connection *owner = open_session(ROLE_OWNER);
    reserve(owner, 1, 5);
    reserve(owner, 2, 5);
    PUT(owner, ARE, .pid = 5);
    ck_assert_int_eq(oracle_rule(scope.oracle, 5)->end, RULE_LIVES);
    ck_assert_uint_eq(early_ends, 1);
    conclude("");
}
END_TEST

START_TEST(an_are_may_come_before_the_reply_that_explains_it)
{
    struct oracle_connection *owner = open_session(ROLE_OWNER);
    struct oracle_connection *admin = open_session(ROLE_ADMIN);
    ask_reservation(owner, 1);
    PUT(admin, ARE, .pid = 5, .lifetime = 60);
    grant_reservation(owner, 1, 5);
    ck_assert_int_eq(oracle_owed_until(&scope), 0);
    PUT(owner, PLC, .tid = 2, .pid = 5);
    PUT(admin, ARE, .pid = 5);
    PUT(owner, PRD_REPLY, .tid = 2);
    ck_assert_uint_eq(early_ends, 0);
    conclude("");
}
END_TEST

START_TEST(a_missing_rule_is_a_violation_unless_its_end_is_told)
{
    for (int told = 0; told < 2; told++) {
        struct oracle_connection *owner = open_session(ROLE_OWNER);
        reserve(owner, 1, 5);
        PUT(owner, PRS, .tid = 2, .pid = 5);
        PUT(owner, NO_SUCH_RULE, .tid = 2);
        ck_assert_uint_eq(violations.size, 0);
        if (told)
            PUT(owner, ARE, .pid = 5);
        conclude(told ? "" : "rule-persists");
    }
}
END_TEST

START_TEST(a_rule_may_end_while_nobody_listens)
{
    struct oracle_connection *first = open_session(ROLE_OWNER);
    reserve(first, 1, 5);
    oracle_dropped(first);
    struct oracle_connection *second = open_session(ROLE_OWNER);
    PUT(second, PRS, .tid = 2, .pid = 5);
    PUT(second, NO_SUCH_RULE, .tid = 2);
    conclude("");
    ck_assert_uint_eq(early_ends, 1);
}
END_TEST

START_TEST(a_session_that_opens_during_a_request_is_owed_nothing)
{
    for (int during = 0; during < 2; during++) {
        struct oracle_connection *owner = open_session(ROLE_OWNER);
        if (during)
            ask_reservation(owner, 1);
        open_session(ROLE_ADMIN);
        if (!during)
            ask_reservation(owner, 1);
        grant_reservation(owner, 1, 5);
        conclude(during ? "" : "are-on-create");
    }
}
END_TEST

START_TEST(expiry_has_its_tolerance_on_both_sides)
{
    static const struct {
        sim_time told;
        unsigned early;
    } cases[] = {{58 * SECOND - 1, 1}, {58 * SECOND, 0}, {62 * SECOND, 0}, {TIME_NEVER, 0}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct oracle_connection *owner = open_session(ROLE_OWNER);
        early_ends = 0;
        reserve(owner, 1, 5);
        scheduler_run_until(&scheduler, MIN_OF(cases[i].told, 70 * SECOND));
        if (cases[i].told != TIME_NEVER)
            PUT(owner, ARE, .pid = 5);
        ck_assert_uint_eq(early_ends, cases[i].early);
        conclude(cases[i].told == TIME_NEVER ? "are-on-end" : "");
    }
}
END_TEST

START_TEST(two_sessions_cannot_both_enable_one_reservation)
{
    struct oracle_connection *sessions[] = {open_session(ROLE_OWNER), open_session(ROLE_OWNER)};
    struct tuple internal = tuple("10.0.0.9", 5004, 1, PROTOCOL_UDP);
    struct tuple external = tuple("192.0.2.1", 6000, 1, PROTOCOL_UDP);
    reserve(sessions[0], 1, 5);
    for (size_t i = 0; i < 2; i++)
        PUT(sessions[i], PEA, .tid = 2, .pid = 5, .lifetime = 60,
            .enable = {PARITY_ANY, DIRECTION_IN},
            .tuples = {internal, {.range = 0}, {.range = 0}, external}, .locations = {0, 1, 2, 3});
    for (size_t i = 0; i < 2; i++)
        PUT(sessions[i], PER_REPLY, .tid = 2, .pid = 5, .gid = 1, .lifetime = 60,
            .present = 1U << SIMCO3_INSIDE, .tuples = {{.range = 0}, external, internal},
            .locations = {0, 1, 2, 3});
    conclude("atomic-requests");
}
END_TEST

START_TEST(a_foreign_rule_with_the_refused_lifetime_is_nobodys_fault)
{
    static const uint32_t lifetimes[] = {60, TELLTALE_LIFETIME};
    for (size_t i = 0; i < COUNT_OF(lifetimes); i++) {
        struct oracle_connection *admin = open_session(ROLE_ADMIN);
        PUT(admin, PRR, .tid = 1, .present = 1U << SIMCO3_GID,
            .reserve = {NAT_MODE_TRADITIONAL, .range = 1}, .lifetime = lifetimes[i]);
        PUT(admin, NO_SUCH_GROUP, .tid = 1);
        PUT(admin, ARE, .pid = 99, .lifetime = lifetimes[i]);
        conclude(i ? "refusal-changes-nothing" : "");
    }
}
END_TEST

static const struct tuple host = {{IP_V4, {10, 0, 0, 1}}, 32, PROTOCOL_UDP, false, 5004, 1};
static const struct tuple peer = {{IP_V4, {192, 0, 2, 1}}, 32, PROTOCOL_UDP, false, 6000, 1};

static void ask_for_flow(struct oracle_connection *connection, uint16_t type, uint32_t tid)
{
    put(connection, (struct simco3_message){.type = type,
                                            .tid = tid,
                                            .lifetime = 60,
                                            .enable.direction = DIRECTION_IN,
                                            .tuples = {host, [A3_EXTERNAL] = peer},
                                            .locations = {0, 1, 2, 3}});
}

static void grant_flow(struct oracle_connection *connection, uint32_t tid, uint32_t pid)
{
    PUT(connection, PER_REPLY, .tid = tid, .pid = pid, .gid = tid, .lifetime = 60,
        .present = 1U << SIMCO3_INSIDE, .tuples = {[A1_INSIDE] = peer, host},
        .locations = {0, 1, 2, 3});
}

START_TEST(who_deletes_a_rule_just_before_a_disable_rule_hears_nothing_of_its_end)
{
    announces_pdr = true;
    struct oracle_connection *owner = open_session(ROLE_OWNER);
    ask_for_flow(owner, SIMCO3_PER, 1);
    grant_flow(owner, 1, 5);
    struct oracle_connection *admin = open_session(ROLE_ADMIN);
    announces_pdr = false;
    PUT(owner, PLC, .tid = 2, .pid = 5);
    ask_for_flow(admin, SIMCO3_PDR, 3);
    PUT(admin, ARE, .pid = 5);
    PUT(admin, PDR_REPLY, .tid = 3, .pid = 6, .lifetime = 60);
    PUT(owner, PRD_REPLY, .tid = 2);
    conclude("");
}
END_TEST

START_TEST(an_end_is_that_of_the_new_holder_if_the_session_missed_the_earlier_one)
{
    struct oracle_connection *first = open_session(ROLE_OWNER);
    reserve(first, 1, 5);
    oracle_dropped(first);
    struct oracle_connection *second = open_session(ROLE_OWNER);
    reserve(second, 2, 5);
    PUT(second, ARE, .pid = 5);
    PUT(second, PRL, .tid = 3);
    PUT(second, PRL_REPLY, .tid = 3);
    conclude("");
}
END_TEST

START_TEST(an_are_that_fits_two_changes_leaves_room_for_the_second)
{
    struct oracle_connection *first = open_session(ROLE_OWNER);
    struct oracle_connection *second = open_session(ROLE_OWNER);
    reserve(first, 1, 5);
    PUT(first, PLC, .tid = 2, .pid = 5, .lifetime = 60);
    PUT(first, PLC, .tid = 3, .pid = 5, .lifetime = 9);
    PUT(second, ARE, .pid = 5, .lifetime = 60);
    PUT(first, PLC_REPLY, .tid = 2, .lifetime = 60);
    PUT(first, PLC_REPLY, .tid = 3, .lifetime = 9);
    PUT(second, ARE, .pid = 5, .lifetime = 60);
    PUT(second, ARE, .pid = 5, .lifetime = 9);
    conclude("");
}
END_TEST

START_TEST(a_deletion_under_way_may_free_a_pid_between_two_grants)
{
    struct oracle_connection *owner = open_session(ROLE_OWNER);
    struct oracle_connection *stranger = open_session(ROLE_STRANGER);
    ask_reservation(stranger, 1);
    ask_reservation(owner, 2);
    PUT(owner, PLC, .tid = 3, .pid = 5);
    grant_reservation(stranger, 1, 5);
    grant_reservation(owner, 2, 5);
    PUT(owner, PRD_REPLY, .tid = 3);
    conclude("");
}
END_TEST

START_TEST(a_pid_may_end_twice_while_a_request_is_under_way)
{
    struct oracle_connection *owner = open_session(ROLE_OWNER);
    reserve(owner, 1, 5);
    ask_reservation(owner, 2);
    PUT(owner, PLC, .tid = 3, .pid = 5);
    PUT(owner, ARE, .pid = 5);
    grant_reservation(owner, 2, 5);
    PUT(owner, ARE, .pid = 5);
    PUT(owner, NO_SUCH_RULE, .tid = 3);
    PUT(owner, PRL, .tid = 4);
    PUT(owner, PRL_REPLY, .tid = 4);
    conclude("");
}
END_TEST

START_TEST(of_two_grants_of_one_pid_the_one_heard_last_may_have_ended)
{
    struct oracle_connection *owner = open_session(ROLE_OWNER);
    struct oracle_connection *admin = open_session(ROLE_ADMIN);
    ask_reservation(owner, 1);
    ask_reservation(admin, 2);
    grant_reservation(owner, 1, 5);
    grant_reservation(admin, 2, 5);
    PUT(admin, ARE, .pid = 5);
    PUT(admin, ARE, .pid = 5, .lifetime = 60);
    conclude("");
}
END_TEST

START_TEST(a_rule_that_nobody_watched_may_be_gone_before_it_expires)
{
    for (int confirmed = 0; confirmed < 2; confirmed++) {
        struct oracle_connection *first = open_session(ROLE_OWNER);
        reserve(first, 1, 5);
        oracle_dropped(first);
        struct oracle_connection *second = open_session(ROLE_OWNER);
        if (confirmed) {
            PUT(second, PLC, .tid = 2, .pid = 5, .lifetime = 60);
            PUT(second, PLC_REPLY, .tid = 2, .lifetime = 60);
        }
        scheduler_step(&scheduler);
        conclude(confirmed ? "are-on-end" : "");
    }
}
END_TEST

START_TEST(an_end_that_counts_as_an_expiry_frees_the_pid_too)
{
    struct oracle_connection *owner = open_session(ROLE_OWNER);
    reserve(owner, 1, 5);
    struct oracle_connection *admin = open_session(ROLE_ADMIN);
    ask_reservation(owner, 2);
    PUT(admin, PLC, .tid = 3, .pid = 5, .lifetime = 1);
    PUT(owner, ARE, .pid = 5, .lifetime = 1);
    PUT(owner, ARE, .pid = 5);
    grant_reservation(owner, 2, 5);
    PUT(admin, PLC_REPLY, .tid = 3, .lifetime = 1);
    PUT(admin, ARE, .pid = 5);
    PUT(admin, ARE, .pid = 5, .lifetime = 60);
    conclude("");
}
END_TEST

static void change(struct oracle_connection *connection, uint32_t tid, uint32_t lifetime)
{
    PUT(connection, PLC, .tid = tid, .pid = 5, .lifetime = lifetime);
}

START_TEST(a_change_may_meet_the_next_holder_of_the_pid)
{
    for (int overtakes = 0; overtakes < 2; overtakes++) {
        struct oracle_connection *owner = open_session(ROLE_OWNER);
        struct oracle_connection *stranger = open_session(ROLE_STRANGER);
        reserve(owner, 1, 5);
        ask_reservation(stranger, 2);
        change(stranger, 3, 33);
        if (overtakes)
            PUT(stranger, PLC_REPLY, .tid = 3, .lifetime = 33);
        grant_reservation(stranger, 2, 5);
        if (!overtakes)
            PUT(stranger, PLC_REPLY, .tid = 3, .lifetime = 33);
        PUT(owner, ARE, .pid = 5);
        conclude("");
    }
}
END_TEST

START_TEST(a_change_to_the_next_holder_does_not_show_that_the_earlier_one_lives)
{
    struct oracle_connection *owner = open_session(ROLE_OWNER);
    reserve(owner, 1, 5);
    oracle_dropped(owner);
    struct oracle_connection *stranger = open_session(ROLE_STRANGER);
    ask_reservation(stranger, 2);
    change(stranger, 3, 33);
    grant_reservation(stranger, 2, 5);
    PUT(stranger, PLC_REPLY, .tid = 3, .lifetime = 33);
    conclude("");
}
END_TEST

START_TEST(only_a_grant_of_that_pid_to_itself_lets_a_stranger_delete)
{
    static const struct {
        enum role taker;
        uint32_t pid;
        const char *violations;
    } cases[] = {
        {ROLE_STRANGER, 5, ""}, {ROLE_STRANGER, 6, "rule-access"}, {ROLE_OWNER, 5, "rule-access"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct oracle_connection *owner = open_session(ROLE_OWNER);
        reserve(owner, 1, 5);
        struct oracle_connection *stranger = open_session(ROLE_STRANGER);
        struct oracle_connection *taker = open_session(cases[i].taker);
        ask_reservation(taker, 2);
        change(stranger, 3, 0);
        PUT(stranger, PRD_REPLY, .tid = 3);
        oracle_dropped(stranger);
        oracle_dropped(owner);
        grant_reservation(taker, 2, cases[i].pid);
        if (cases[i].pid == 5)
            PUT(taker, ARE, .pid = 5);
        conclude(cases[i].violations);
    }
}
END_TEST

START_TEST(an_owner_may_be_denied_a_pid_that_is_just_changing_hands)
{
    for (int taken = 0; taken < 2; taken++) {
        struct oracle_connection *owner = open_session(ROLE_OWNER);
        reserve(owner, 1, 5);
        struct oracle_connection *admin = open_session(ROLE_ADMIN);
        change(owner, 2, 33);
        change(admin, 3, 0);
        if (taken)
            ask_reservation(admin, 4);
        PUT(owner, ARE, .pid = 5);
        PUT(owner, RULE_DENIED, .tid = 2);
        PUT(admin, PRD_REPLY, .tid = 3);
        if (taken)
            grant_reservation(admin, 4, 5);
        conclude(taken ? "" : "plc-changes");
    }
}
END_TEST

/* The owner may or may not hear of the stranger's rule, so the first end is never surely paid. */
static void let_stranger_use_pid(struct oracle_connection *stranger)
{
    reserve(stranger, 11, 5);
    change(stranger, 12, 0);
    PUT(stranger, PRD_REPLY, .tid = 12);
}

START_TEST(an_end_that_fits_an_earlier_rule_too_still_explains_a_missing_rule)
{
    struct oracle_connection *owner = open_session(ROLE_OWNER);
    struct oracle_connection *stranger = open_session(ROLE_STRANGER);
    let_stranger_use_pid(stranger);
    reserve(owner, 1, 5);
    PUT(stranger, PRS, .tid = 2, .pid = 5);
    PUT(stranger, NO_SUCH_RULE, .tid = 2);
    PUT(owner, ARE, .pid = 5);
    conclude("");
}
END_TEST

START_TEST(an_end_that_fits_an_earlier_rule_too_may_be_that_of_a_displaced_one)
{
    struct oracle_connection *owner = open_session(ROLE_OWNER);
    struct oracle_connection *stranger = open_session(ROLE_STRANGER);
    let_stranger_use_pid(stranger);
    struct oracle_connection *second = open_session(ROLE_OWNER);
    reserve(owner, 1, 5);
    PUT(second, ARE, .pid = 5, .lifetime = 60);
    reserve(stranger, 2, 5);
    PUT(owner, ARE, .pid = 5);
    PUT(second, ARE, .pid = 5);
    conclude("");
}
END_TEST

START_TEST(an_end_that_fits_an_earlier_rule_too_may_overtake_the_grant)
{
    for (int told = 0; told < 2; told++) {
        struct oracle_connection *second = open_session(ROLE_OWNER);
        let_stranger_use_pid(open_session(ROLE_STRANGER));
        struct oracle_connection *owner = open_session(ROLE_OWNER);
        ask_reservation(owner, 1);
        PUT(second, ARE, .pid = 5, .lifetime = 60);
        if (told)
            PUT(second, ARE, .pid = 5);
        grant_reservation(owner, 1, 5);
        ck_assert(!oracle_rule(scope.oracle, 5)->doubtful);
        PUT(owner, ARE, .pid = 5);
        conclude(told ? "" : "are-on-end");
    }
}
END_TEST

START_TEST(a_pea_may_not_fit_the_next_holder_of_the_pid)
{
    for (int ended = 0; ended < 2; ended++) {
        struct oracle_connection *owner = open_session(ROLE_OWNER);
        reserve(owner, 1, 5);
        ask_reservation(owner, 2);
        PUT(owner, PEA, .tid = 3, .pid = 5, .lifetime = 60, .enable.direction = DIRECTION_IN,
            .tuples = {host, [A3_EXTERNAL] = peer}, .locations = {0, 1, 2, 3});
        grant_reservation(owner, 2, ended ? 5 : 6);
        PUT(owner, PROTOCOL_MISMATCH, .tid = 3);
        if (ended)
            PUT(owner, ARE, .pid = 5);
        conclude(ended ? "" : "pea-granted");
    }
}
END_TEST

/* The grants of these tests have the TID as GID. */
static void ask_to_join(struct oracle_connection *connection, uint32_t gid)
{
    PUT(connection, PRR, .tid = gid, .gid = gid, .present = 1U << SIMCO3_GID, .lifetime = 60,
        .reserve = {NAT_MODE_TRADITIONAL, PARITY_ANY, IP_V4, IP_V4, PROTOCOL_UDP, 1});
}

START_TEST(a_group_may_live_on_in_a_member_whose_grant_was_early_or_lost)
{
    enum { NOBODY_JOINS, OVERTAKES, IS_LOST };
    for (int joiner = NOBODY_JOINS; joiner <= IS_LOST; joiner++) {
        struct oracle_connection *owner = open_session(ROLE_OWNER);
        struct oracle_connection *second = open_session(ROLE_OWNER);
        reserve(owner, 1, 5);
        change(owner, 2, 0);
        PUT(owner, PRD_REPLY, .tid = 2);
        ask_reservation(owner, 1);
        if (joiner != NOBODY_JOINS)
            ask_to_join(second, 1);
        if (joiner == OVERTAKES)
            grant_reservation(second, 1, 6);
        oracle_dropped(second);
        grant_reservation(owner, 1, 5);
        change(owner, 2, 0);
        PUT(owner, PRD_REPLY, .tid = 2);
        ask_to_join(owner, 1);
        grant_reservation(owner, 1, 7);
        conclude(joiner == NOBODY_JOINS ? "group-exists" : "");
    }
}
END_TEST

START_TEST(a_like_event_leaves_the_are_of_a_slightly_shorter_lifetime_alone)
{
    struct oracle_connection *owner = open_session(ROLE_OWNER);
    struct oracle_connection *admin = open_session(ROLE_ADMIN);
    reserve(owner, 1, 5);
    change(owner, 2, 60);
    change(owner, 3, 59);
    PUT(admin, ARE, .pid = 5, .lifetime = 60);
    PUT(admin, ARE, .pid = 5, .lifetime = 60);
    PUT(admin, ARE, .pid = 5, .lifetime = 59);
    PUT(owner, PLC_REPLY, .tid = 2, .lifetime = 60);
    PUT(owner, PLC_REPLY, .tid = 3, .lifetime = 59);
    conclude("");
}
END_TEST

START_TEST(a_pea_may_enable_the_next_holder_before_its_grant_is_heard)
{
    struct oracle_connection *owner = open_session(ROLE_OWNER);
    struct oracle_connection *second = open_session(ROLE_OWNER);
    struct simco3_message pea = {.type = SIMCO3_PEA,
                                 .tid = 1,
                                 .pid = 5,
                                 .lifetime = 60,
                                 .enable.direction = DIRECTION_IN,
                                 .tuples = {host, [A3_EXTERNAL] = peer},
                                 .locations = {0, 1, 2, 3}};
    reserve(owner, 1, 5);
    change(owner, 2, 0);
    ask_reservation(owner, 1);
    put(second, pea);
    grant_flow(second, 1, 5);
    PUT(owner, PRD_REPLY, .tid = 2);
    grant_reservation(owner, 1, 5);
    put(owner, pea);
    PUT(owner, INCONSISTENT, .tid = 1);
    conclude("");
}
END_TEST

START_TEST(a_list_may_show_the_next_holder_before_its_grant_is_heard)
{
    for (uint32_t granted = 5; granted <= 6; granted++) {
        struct oracle_connection *owner = open_session(ROLE_OWNER);
        reserve(owner, 1, 5);
        oracle_dropped(owner);
        struct oracle_connection *stranger = open_session(ROLE_STRANGER);
        struct exchange exchange;
        static const uint8_t pid_5[] = {2, 0x22, 0, 8, 0, 0, 0, 3, 0, 5, 0, 4, 0, 0, 0, 5};
        ask_reservation(stranger, 2);
        PUT(stranger, PRL, .tid = 3);
        oracle_received(stranger, (struct span){pid_5, sizeof(pid_5)}, &exchange);
        grant_reservation(stranger, 2, granted);
        conclude(granted == 5 ? "" : "list-access");
    }
}
END_TEST

START_TEST(an_end_may_be_that_of_any_earlier_holder)
{
    struct oracle_connection *owner = open_session(ROLE_OWNER);
    struct oracle_connection *stranger = open_session(ROLE_STRANGER);
    reserve(owner, 1, 5);
    ask_reservation(owner, 2);
    reserve(stranger, 3, 5);
    PUT(owner, ARE, .pid = 5);
    grant_reservation(owner, 2, 5);
    oracle_dropped(stranger);
    conclude("");
}
END_TEST

START_TEST(all_members_of_a_group_may_have_ended_with_the_word_on_its_way)
{
    for (int told = 0; told < 2; told++) {
        struct oracle_connection *owner = open_session(ROLE_OWNER);
        reserve(owner, 1, 5);
        ask_to_join(owner, 1);
        grant_reservation(owner, 1, 6);
        ask_to_join(owner, 1);
        PUT(owner, NO_SUCH_GROUP, .tid = 1);
        for (uint32_t pid = 5; told && pid <= 6; pid++)
            PUT(owner, ARE, .pid = pid);
        conclude(told ? "" : "group-join");
    }
}
END_TEST

START_TEST(a_rule_that_nobody_watched_explains_its_absence_also_after_its_time)
{
    struct oracle_connection *first = open_session(ROLE_OWNER);
    reserve(first, 1, 5);
    oracle_dropped(first);
    struct oracle_connection *second = open_session(ROLE_OWNER);
    PUT(second, PRS, .tid = 2, .pid = 5);
    PUT(second, NO_SUCH_RULE, .tid = 2);
    scheduler_run_until(&scheduler, 70 * SECOND);
    conclude("");
}
END_TEST

static struct oracle_connection *open_disabling_admin(void)
{
    announces_pdr = true;
    struct oracle_connection *admin = open_session(ROLE_ADMIN);
    announces_pdr = false;
    return admin;
}

START_TEST(a_rule_that_a_restart_took_does_not_use_up_the_are_of_the_next_holder)
{
    /* More rules change the order in which the ledger comes upon the two. */
    for (uint32_t others = 0; others < 40; others++) {
        struct oracle_connection *owner = open_session(ROLE_OWNER);
        ask_for_flow(owner, SIMCO3_PER, 1);
        grant_flow(owner, 1, 5);
        oracle_doubt_rules(&scope);
        for (uint32_t pid = 5; pid <= 5 + others; pid++) {
            ask_for_flow(owner, SIMCO3_PER, pid);
            grant_flow(owner, pid, pid);
        }
        struct oracle_connection *admin = open_disabling_admin();
        ask_for_flow(admin, SIMCO3_PDR, 3);
        for (uint32_t pid = 5; pid <= 5 + others; pid++) {
            PUT(admin, ARE, .pid = pid);
            PUT(owner, ARE, .pid = pid);
        }
        PUT(admin, PDR_REPLY, .tid = 3, .pid = 4, .lifetime = 60);
        conclude("");
    }
}
END_TEST

START_TEST(a_disable_rule_may_take_the_pid_of_its_victim_and_end_at_once)
{
    struct oracle_connection *watcher = open_session(ROLE_ADMIN);
    ask_for_flow(watcher, SIMCO3_PER, 1);
    grant_flow(watcher, 1, 5);
    struct oracle_connection *admin = open_disabling_admin();
    ask_for_flow(admin, SIMCO3_PDR, 2);
    change(admin, 3, 9);
    PUT(watcher, ARE, .pid = 5);
    PUT(watcher, ARE, .pid = 5, .lifetime = 60);
    PUT(watcher, ARE, .pid = 5);
    PUT(admin, ARE, .pid = 5);
    PUT(admin, PDR_REPLY, .tid = 2, .pid = 5, .lifetime = 60);
    PUT(admin, LIFETIME_DENIED, .tid = 3);
    PUT(admin, ARE, .pid = 5);
    conclude("");
}
END_TEST

START_TEST(an_are_that_came_twice_leaves_room_for_a_like_event)
{
    for (int early = 0; early < 2; early++) {
        struct oracle_connection *owner = open_session(ROLE_OWNER);
        struct oracle_connection *admin = open_session(ROLE_ADMIN);
        reserve(owner, 1, 5);
        change(owner, 2, 60);
        change(owner, 3, 9);
        for (int copy = 0; early && copy < 2; copy++)
            PUT(admin, ARE, .pid = 5, .lifetime = 60);
        PUT(owner, PLC_REPLY, .tid = 2, .lifetime = 60);
        PUT(owner, PLC_REPLY, .tid = 3, .lifetime = 9);
        for (int copy = 0; !early && copy < 2; copy++)
            PUT(admin, ARE, .pid = 5, .lifetime = 60);
        PUT(admin, ARE, .pid = 99, .lifetime = 60);
        PUT(admin, ARE, .pid = 5, .lifetime = 60);
        PUT(admin, ARE, .pid = 5, .lifetime = 9);
        conclude("");
    }
}
END_TEST

SUITE(oracle, a_disable_rule_may_take_the_pid_of_its_victim_and_end_at_once,
      an_end_may_be_that_of_any_earlier_holder,
      a_pea_may_enable_the_next_holder_before_its_grant_is_heard,
      a_list_may_show_the_next_holder_before_its_grant_is_heard,
      a_like_event_leaves_the_are_of_a_slightly_shorter_lifetime_alone,
      a_group_may_live_on_in_a_member_whose_grant_was_early_or_lost,
      a_pea_may_not_fit_the_next_holder_of_the_pid,
      an_end_that_fits_an_earlier_rule_too_may_overtake_the_grant,
      a_change_may_meet_the_next_holder_of_the_pid,
      a_change_to_the_next_holder_does_not_show_that_the_earlier_one_lives,
      only_a_grant_of_that_pid_to_itself_lets_a_stranger_delete,
      an_owner_may_be_denied_a_pid_that_is_just_changing_hands,
      an_end_that_fits_an_earlier_rule_too_still_explains_a_missing_rule,
      an_end_that_fits_an_earlier_rule_too_may_be_that_of_a_displaced_one,
      all_members_of_a_group_may_have_ended_with_the_word_on_its_way,
      a_rule_that_nobody_watched_explains_its_absence_also_after_its_time,
      a_rule_that_a_restart_took_does_not_use_up_the_are_of_the_next_holder,
      an_are_that_came_twice_leaves_room_for_a_like_event,
      an_end_that_counts_as_an_expiry_frees_the_pid_too,
      a_pid_may_end_twice_while_a_request_is_under_way,
      of_two_grants_of_one_pid_the_one_heard_last_may_have_ended,
      a_rule_that_nobody_watched_may_be_gone_before_it_expires,
      an_are_that_fits_two_changes_leaves_room_for_the_second,
      a_deletion_under_way_may_free_a_pid_between_two_grants,
      who_deletes_a_rule_just_before_a_disable_rule_hears_nothing_of_its_end,
      an_end_is_that_of_the_new_holder_if_the_session_missed_the_earlier_one,
      a_pid_may_return_before_the_word_of_its_deletion,
      a_later_deletion_does_not_excuse_a_doubled_pid,
      an_end_that_is_told_late_belongs_to_the_earlier_holder_of_the_pid,
      an_are_may_come_before_the_reply_that_explains_it,
      a_missing_rule_is_a_violation_unless_its_end_is_told, a_rule_may_end_while_nobody_listens,
      a_session_that_opens_during_a_request_is_owed_nothing, expiry_has_its_tolerance_on_both_sides,
      two_sessions_cannot_both_enable_one_reservation,
      a_foreign_rule_with_the_refused_lifetime_is_nobodys_fault)
