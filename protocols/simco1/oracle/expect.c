/* Builds the answer set for syntax errors, and for session and group requests (5.1 to 5.3). */
#include "protocols/simco1/oracle/expect.h"

#include <string.h>

#include "protocols/simco1/protocol.h"

static bool controls_session(const struct simco1_request *request)
{
    return request->message.type == SIMCO1_OPEN || request->message.type == SIMCO1_CLOSE;
}

bool simco1_may_discard(const struct simco1_connection *connection,
                        const struct simco1_request *request)
{
    return request->may_be_lost || (connection->phase != PHASE_OPEN && !controls_session(request));
}

static bool is_as_assigned(const struct simco1_record *record, const struct simco1_id *id)
{
    return id->padding <= (record ? record->id.padding : 0) && (record || simco1_id_is_zero(id));
}

bool simco1_is_oversized(const struct simco1_judging *judging)
{
    const struct simco1_request *request = judging->request;
    bool own_ids = is_as_assigned(judging->group, &request->message.gid) &&
                   is_as_assigned(judging->binding, &request->message.bid);
    return request->errors.oversized || (request->errors.oversized_id && !own_ids);
}

static void expect_syntax_error(const struct simco1_request *request, struct answers *answers)
{
    /* If a later check has a code for the field, the box may use that code (ruling 116). */
    static const uint16_t codes[] = {[SIMCO1_IN_OTHER] = SIMCO1_SYNTAX_ERROR,
                                     [SIMCO1_IN_PROTOCOL] = SIMCO1_ILLEGAL_PROTOCOL,
                                     [SIMCO1_IN_ADDRESS] = SIMCO1_ILLEGAL_ADDRESS,
                                     [SIMCO1_IN_CREDENTIALS] = SIMCO1_AUTHENTICATION_FAILED};
    enum simco1_field field = request->errors.field;
    answers->requirement = field == SIMCO1_IN_PROTOCOL ? REQ_PROTOCOL_CHECK : REQ_SYNTAX_ERROR;
    allow(answers, SIMCO1_SYNTAX_ERROR);
    allow(answers, codes[field]);
}

/* A box may support later versions too, or treat them as compatible. */
static bool may_be_supported(struct span version)
{
    struct span major = {version.data, MIN_OF(version.size, strlen("SIMCO/1."))};
    return simco1_is_word(major, "SIMCO/1.") || simco1_is_word(major, "SIMCO/2.");
}

static void expect_open(const struct simco1_connection *connection,
                        const struct simco1_message *request, struct answers *answers)
{
    if (!simco1_is_word(request->version, SIMCO1_VERSION)) {
        answers->requirement = REQ_VERSION;
        allow(answers, SIMCO1_VERSION_MISMATCH);
        tolerate(answers, SIMCO1_SYNTAX_ERROR, RULING_OTHER_VERSION);
        if (!may_be_supported(request->version))
            return;
    }
    if (connection->phase == PHASE_OPEN) {
        struct span given = request->authentication;
        bool same = hash_bytes(0, given.data, given.size) == connection->authentication;
        answers->requirement = REQ_REOPEN;
        allow(answers, same ? SIMCO1_OPENED : SIMCO1_AUTHENTICATION_FAILED);
        return;
    }
    /* The oracle cannot tell whether credentials are valid. The scenario checks that. */
    if (connection->phase == PHASE_NOAUTH)
        answers->requirement = REQ_AUTHENTICATION;
    else
        answers->requirement = connection->was_refused ? REQ_BACK_TO_CLOSED : REQ_CHALLENGE;
    allow(answers, connection->phase == PHASE_NOAUTH ? SIMCO1_OPENED : SIMCO1_CHALLENGE);
    allow(answers, SIMCO1_AUTHENTICATION_FAILED);
}

static void expect_without_session(const struct simco1_connection *connection,
                                   struct answers *answers)
{
    static const uint16_t refusals[] = {SIMCO1_AUTHENTICATION_FAILED, SIMCO1_NO_SUCH_GROUP,
                                        SIMCO1_GROUP_REFUSED, SIMCO1_BINDING_REFUSED};
    answers->requirement = connection->was_refused ? REQ_BACK_TO_CLOSED : REQ_OPEN_FIRST;
    tolerate(answers, SIMCO1_ILLEGAL_REQUEST, RULING_NOT_OPEN);
    for (size_t i = 0; connection->phase == PHASE_NOAUTH && i < COUNT_OF(refusals); i++)
        tolerate(answers, refusals[i], RULING_NOT_OPEN);
}

static void expect_group(const struct simco1_judging *judging, struct answers *answers)
{
    bool removes = !judging->request->message.timeout;
    if (judging->group)
        answers->requirement = removes ? REQ_GROUP_REMOVE : REQ_GROUP_REFRESH;
    else
        answers->requirement = removes ? REQ_ZERO_TIMEOUT : REQ_GROUP_CREATE;
    allow(answers, removes ? SIMCO1_GROUP_REMOVED : SIMCO1_GROUP_GRANTED);
    if (!judging->group) {
        free_to(answers, SIMCO1_GROUP_REFUSED);
        free_to(answers, SIMCO1_NO_SUCH_GROUP); /* figure 2 has 43X */
    }
}

/* Returns whether the request can pass the check of its GID. */
static bool expect_of_gid(const struct simco1_judging *judging, struct answers *answers)
{
    const struct simco1_message *request = &judging->request->message;
    const struct simco1_record *group = judging->group;
    enum simco1_presence presence = simco1_presence(group, judging);
    if (presence == PRESENT || (request->type == SIMCO1_GROUP && simco1_id_is_zero(&request->gid)))
        return true;
    answers->requirement =
        group && presence == ABSENT ? simco1_end_requirement(group) : REQ_UNKNOWN_GROUP;
    answers->uncertain = presence == MAYBE_PRESENT;
    allow(answers, SIMCO1_NO_SUCH_GROUP);
    if (!simco1_id_is_zero(&request->bid) && simco1_presence(judging->binding, judging) != PRESENT)
        allow(answers, SIMCO1_NO_SUCH_BINDING);
    if (group && group->creator != judging->connection && presence == MAYBE_PRESENT)
        allow(answers,
              request->type == SIMCO1_GROUP ? SIMCO1_GROUP_REFUSED : SIMCO1_BINDING_REFUSED);
    return presence == MAYBE_PRESENT;
}

/*
 * Of several defects the box may name any (ruling 116). So the checks may come before the
 * identifiers, and the identifiers before a field that is left to the checks.
 */
static void expect_other_defects(const struct simco1_judging *judging, struct answers *answers)
{
    const struct simco1_request *request = judging->request;
    enum simco1_field field = request->errors.field;
    if (judging->connection->phase != PHASE_OPEN ||
        (request->message.type != SIMCO1_RESV && request->message.type != SIMCO1_BIND) ||
        (request->decoding == SIMCO1_MALFORMED && field == SIMCO1_IN_OTHER))
        return;
    if (request->decoding == SIMCO1_MALFORMED) {
        if (simco1_presence(judging->group, judging) != PRESENT)
            allow(answers, SIMCO1_NO_SUCH_GROUP);
        simco1_expect_bid_refusals(judging, answers);
    }
    bool refused_before_checks = request->decoding == SIMCO1_MALFORMED ||
                                 answers_find(answers, SIMCO1_NO_SUCH_GROUP) ||
                                 answers_find(answers, SIMCO1_NO_SUCH_BINDING) ||
                                 answers_find(answers, SIMCO1_ILLEGAL_REQUEST);
    if (refused_before_checks) {
        simco1_expect_state_refusals(judging, answers);
        simco1_expect_failed_checks(judging, answers);
    }
}

/* The defects of the session: its version, its state, and an agent that may not configure. */
static void expect_session_defects(const struct simco1_judging *judging, struct answers *answers)
{
    const struct simco1_connection *connection = judging->connection;
    const struct simco1_message *request = &judging->request->message;
    unsigned requirement = answers->requirement;
    if (request->type == SIMCO1_OPEN && request->version.size &&
        !simco1_is_word(request->version, SIMCO1_VERSION))
        allow(answers, SIMCO1_VERSION_MISMATCH);
    if (request->type < SIMCO1_GROUP || request->type > SIMCO1_BIND)
        return;
    if (connection->phase != PHASE_OPEN)
        expect_without_session(connection, answers);
    else if (connection->role == ROLE_MONITOR || connection->role == ROLE_DENIED)
        free_to(answers,
                request->type == SIMCO1_GROUP ? SIMCO1_GROUP_REFUSED : SIMCO1_BINDING_REFUSED);
    answers->requirement = requirement;
}

static void expect_well_formed(const struct simco1_judging *judging, struct answers *answers)
{
    const struct simco1_message *request = &judging->request->message;
    if (request->type == SIMCO1_OPEN) {
        expect_open(judging->connection, request, answers);
    } else if (request->type == SIMCO1_CLOSE) {
        answers->requirement = REQ_CLOSE;
        allow(answers, SIMCO1_CLOSED);
    } else if (judging->connection->phase != PHASE_OPEN) {
        expect_without_session(judging->connection, answers);
    } else if (expect_of_gid(judging, answers)) {
        (request->type == SIMCO1_GROUP ? expect_group : simco1_expect_binding)(judging, answers);
    }
}

void simco1_expect(struct simco1_judging *judging, struct answers *answers)
{
    const struct simco1_request *request = judging->request;
    answers_init(answers, &simco1_codec, REQ_DISCARD);
    judging->group = simco1_find(judging->connection->scope, true, &request->message.gid);
    judging->binding = simco1_find(judging->connection->scope, false, &request->message.bid);
    if (request->decoding == SIMCO1_NO_HEADER)
        return;
    if (request->message.type > SIMCO1_BIND) {
        answers->requirement = REQ_UNKNOWN_COMMAND;
        allow(answers, SIMCO1_ILLEGAL_REQUEST);
    } else if (request->decoding == SIMCO1_MALFORMED) {
        expect_syntax_error(request, answers);
    } else {
        expect_well_formed(judging, answers);
    }
    expect_other_defects(judging, answers);
    expect_session_defects(judging, answers);
    /* Rulings 106 and 107. */
    if (request->may_be_lost || simco1_is_oversized(judging))
        allow(answers, SIMCO1_SYNTAX_ERROR);
}
