#include "protocols/simco1/oracle/connection.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "protocols/simco1/oracle/expect.h"
#include "protocols/simco1/protocol.h"
#include "sim/midcom/codec.h"

/* An open with both strings at their longest. A box may discard longer lines (ruling 106). */
enum { LONGEST_NEEDED = 2 * SIMCO1_MAX_AUTHENTICATION + 32 };

static bool is_text(struct span line)
{
    for (size_t i = 0; i + 2 < line.size; i++)
        if ((line.data[i] < ' ' && line.data[i] != '\t') || line.data[i] > '~')
            return false;
    return line.size >= 2 && line.data[line.size - 2] == '\r' && line.data[0] != ' ';
}

static void add_request(struct simco1_connection *connection)
{
    struct simco1_request *request = memory_new(sizeof(*request));
    struct span line = buffer_span(&connection->partial);
    request->line = connection->partial;
    connection->partial = (struct buffer){0};
    request->sent_at = simco1_now(connection->oracle);
    request->decoding = simco1_decode_request(line, &request->message, &request->errors);
    request->may_be_lost =
        request->decoding == SIMCO1_NO_HEADER || request->decoding == SIMCO1_LOOSE ||
        isdigit(line.data[0]) || line.size > LONGEST_NEEDED || !is_text(line) ||
        !simco1_id_fits(&request->message.rid, INT32_MAX) || connection->after_bare_line_feed;
    connection->after_bare_line_feed = line.size < 2 || line.data[line.size - 2] != '\r';
    if (!connection->requests.first)
        list_append(&connection->oracle->asking, &connection->of_asking);
    list_append(&connection->requests, &request->node);
}

void simco1_oracle_sent(void *context, struct span bytes)
{
    struct simco1_connection *connection = context;
    while (bytes.size) {
        const uint8_t *end = memchr(bytes.data, '\n', bytes.size);
        size_t size = end ? (size_t)(end - bytes.data) + 1 : bytes.size;
        buffer_append(&connection->partial, bytes.data, size);
        connection->sent_overlong |= connection->partial.size > LONGEST_NEEDED;
        connection->sent_pieces |= !end;
        bytes = span_from(bytes, size);
        if (end)
            add_request(connection);
    }
}

static void drop_first(struct simco1_connection *connection)
{
    struct simco1_request *request =
        LIST_ITEM(list_pop(&connection->requests), struct simco1_request, node);
    if (!connection->requests.first)
        list_remove(&connection->oracle->asking, &connection->of_asking);
    buffer_free(&request->line);
    free(request);
}

void simco1_oracle_dropped(void *context)
{
    struct simco1_connection *connection = context;
    simco1_abandon_requests(connection);
    simco1_leave_session(connection, PHASE_GONE);
    buffer_free(&connection->partial);
    while (connection->requests.first)
        drop_first(connection);
}

const struct simco1_request *simco1_first_unanswered(const struct simco1_connection *connection)
{
    LIST_EACH (const struct simco1_request, request, connection->requests, node)
        if (connection->phase < PHASE_ENDING && !simco1_may_discard(connection, request))
            return request;
    return NULL;
}

static bool may_get(struct simco1_judging judging, const struct simco1_request *request)
{
    judging.request = request;
    struct answers answers;
    simco1_expect(&judging, &answers);
    return answers_find(&answers, judging.reply.type) != NULL;
}

/* A RID may be used again, also that of a request which the box has discarded. */
static const struct simco1_request *match(const struct simco1_judging *judging)
{
    const struct simco1_message *reply = &judging->reply;
    const struct simco1_request *found = NULL;
    bool without_rid = reply->type == SIMCO1_CLOSED && reply->unofficial;
    LIST_EACH (const struct simco1_request, request, judging->connection->requests, node) {
        if (request->decoding == SIMCO1_NO_HEADER ||
            (without_rid ? request->message.type != SIMCO1_CLOSE
                         : !simco1_id_equal(&request->message.rid, &reply->rid)))
            continue;
        found = request;
        if (!simco1_may_discard(judging->connection, request) || may_get(*judging, request))
            break;
    }
    return found;
}

/* Returns the oldest request as the one answered, so that the run removes what was granted. */
static const struct simco1_request *report_unmatched(const struct simco1_judging *judging)
{
    const struct simco1_request *first =
        LIST_ITEM(judging->connection->requests.first, struct simco1_request, node);
    if (first && first->decoding == SIMCO1_NO_HEADER) {
        simco1_report(judging, REQ_DISCARD, 0, "a line without a command and a RID got a reply");
        return NULL;
    }
    simco1_report(judging, first ? REQ_REQUEST_ID : REQ_ONE_REPLY, 0,
                  "no unanswered request has the reply's RID");
    return first;
}

/* Replies come in order, so earlier requests will get none. */
static void skip_earlier(const struct simco1_judging *judging)
{
    struct simco1_connection *connection = judging->connection;
    while (connection->requests.first != &judging->request->node) {
        struct simco1_judging passed = {
            connection, LIST_ITEM(connection->requests.first, struct simco1_request, node)};
        if (simco1_may_discard(connection, passed.request)) {
            struct answers answers;
            simco1_expect(&passed, &answers);
            oracle_exercised(connection->scope, answers.requirement);
            if (simco1_is_oversized(&passed))
                oracle_exercised(connection->scope, REQ_LARGE_NUMBERS);
            connection->had_discard = true;
        } else {
            simco1_report(judging, REQ_ONE_REPLY, 0, "an earlier request has not been answered");
        }
        drop_first(connection);
    }
}

/* Returns whether the line can be judged as a reply. */
static bool judge_form(struct simco1_judging *judging)
{
    struct simco1_connection *connection = judging->connection;
    struct simco1_message *reply = &judging->reply;
    struct simco1_decode_errors errors;
    enum simco1_decoding decoding = simco1_decode(judging->frame, reply, &errors);
    bool is_reply = reply->type >= SIMCO1_CLOSED && decoding <= SIMCO1_MALFORMED;
    /* A Message may be longer than the framer's limit. */
    connection->text_continues = reply->text.size && judging->frame.size == SIMCO1_MAX_LINE &&
                                 judging->frame.data[SIMCO1_MAX_LINE - 1] != '\n';
    if (connection->text_continues)
        return true;
    simco1_require(judging, REQ_REPLY_FORMAT, is_reply && decoding == SIMCO1_DECODED,
                   reply->type >= SIMCO1_CLOSED ? errors.flaw
                                                : "the line does not begin with a reply code");
    if (reply->unofficial)
        simco1_report(judging, REQ_REPLY_FORMAT, RULING_EXAMPLE_FORM,
                      "the reply has a form that the grammar lacks and only the draft's prose or "
                      "examples show");
    return is_reply;
}

static void normalize_removal(struct simco1_judging *judging)
{
    struct simco1_message *reply = &judging->reply;
    if (reply->type != SIMCO1_GROUP_GRANTED || reply->timeout ||
        judging->request->message.type != SIMCO1_GROUP || judging->request->message.timeout)
        return;
    simco1_report(judging, REQ_REPLY_FORMAT, RULING_EXAMPLE_FORM,
                  "231 came in place of 233, which only the example in section 7 shows");
    reply->type = SIMCO1_GROUP_REMOVED;
}

bool simco1_oracle_received(void *context, struct span frame, struct exchange *exchange)
{
    struct simco1_connection *connection = context;
    struct simco1_judging judging = {.connection = connection, .frame = frame};
    if (connection->text_continues) {
        connection->text_continues = frame.data[frame.size - 1] != '\n';
        return false;
    }
    if (!judge_form(&judging)) {
        /* Replies can no longer be matched to requests, so none is waited for. */
        LIST_EACH (struct simco1_request, request, connection->requests, node)
            request->may_be_lost = true;
        return false;
    }
    if (simco1_codec.class_of(judging.reply.type) == MESSAGE_NOTIFICATION) {
        *exchange = (struct exchange){0};
        simco1_judge_notification(&judging, exchange);
        return false;
    }
    if (connection->phase == PHASE_ENDING && connection->may_be_kept)
        simco1_leave_session(connection, connection->phase_if_kept);
    if (connection->phase >= PHASE_ENDING) {
        simco1_report(&judging, REQ_DISCONNECT, 0, "a reply came after the end of the session");
        return false;
    }
    if ((judging.request = match(&judging)))
        oracle_exercised(connection->scope, REQ_REQUEST_ID);
    else if (!(judging.request = report_unmatched(&judging)))
        return false;
    skip_earlier(&judging);
    oracle_exercised(connection->scope, REQ_ONE_REPLY);
    normalize_removal(&judging);
    simco1_judge_reply(&judging, exchange);
    drop_first(connection);
    return true;
}
