/* Faults in syntax and sessions (4, 5.1, 5.2, 8). */
#include <stdio.h>
#include <string.h>

#include "sim/middlebox/simco1/quirks/hooks.h"
#include "sim/wire/token.h"

static void shorten_ipv6(struct simco1_passage *passage)
{
    if (simco1_outside_set(passage)->address.version == IP_V6)
        simco1_replace(passage);
}

static void cut_rid(struct simco1_passage *passage)
{
    passage->message.rid = simco1_id_of(simco1_id_low(&passage->message.rid) & UINT16_MAX);
}

static void send_twice(struct simco1_passage *passage)
{
    buffer_append(&passage->tap->splice.output, passage->line.data, passage->line.size);
}

/* With the quirk's `from` in it. */
static void refuse_as_malformed(struct simco1_passage *passage)
{
    if (strstr(buffer_text(&passage->line), passage->layer->quirk->from))
        simco1_answer(passage, SIMCO1_SYNTAX_ERROR);
}

static void refuse_long_line(struct simco1_passage *passage)
{
    if (passage->line.size > (size_t)passage->value)
        simco1_answer(passage, SIMCO1_SYNTAX_ERROR);
}

/* The last field, modulo 2^32. */
static void wrap_timeout(struct simco1_passage *passage)
{
    struct simco1_message *request = &passage->message;
    const char *last = strrchr(buffer_text(&passage->line), ' ');
    struct simco1_id number;
    if (!simco1_is_served(passage) || !last)
        return;
    simco1_id_parse((struct span){(const uint8_t *)last + 1, strlen(last) - 3}, &number);
    request->timeout = simco1_id_low(&number);
}

static void wrap_gid(struct simco1_passage *passage)
{
    passage->message.gid = simco1_id_of(simco1_id_low(&passage->message.gid));
}

/* What could be read is taken for the request. */
static void parse_leniently(struct simco1_passage *passage)
{
    if (passage->decoding != SIMCO1_MALFORMED || passage->line.size == SIMCO1_MAX_LINE)
        return;
    buffer_clear(&passage->line);
    simco1_encode(&passage->line, &passage->message);
}

static void hang_up_silently(struct simco1_passage *passage)
{
    if (passage->tap->open) {
        simco1_drop(passage);
        simco1_hang_up(passage);
    }
}

/* After a 421 if `value`, else before any. */
static void serve_without_session(struct simco1_passage *passage)
{
    if (passage->tap->open || passage->tap->was_refused != (passage->value != 0))
        return;
    passage->message.gid = simco1_id_of(1);
    simco1_answer(passage, SIMCO1_GROUP_GRANTED);
}

static void ignore_version(struct simco1_passage *passage)
{
    if (passage->decoding == SIMCO1_DECODED)
        passage->message.version = span_of_text(SIMCO1_VERSION);
}

static void always_authenticate(struct simco1_passage *passage)
{
    passage->message.authentication = span_of_text("5ec2e7");
}

static void remember_challenge(struct simco1_passage *passage)
{
    struct span challenge = passage->message.challenge;
    snprintf(passage->tap->challenge, sizeof(passage->tap->challenge), "%.*s", (int)challenge.size,
             (const char *)challenge.data);
}

/* Whatever the agent says, the box gets what its first agent would have said. */
static void answer_for_agent(struct simco1_passage *passage)
{
    const struct agent_definition *agent = passage->layer->engine->box->agents.items;
    struct simco1_message request = passage->message;
    struct buffer token = {0};
    struct buffer text = {0};
    if (!agent->secret || passage->tap->open || passage->decoding != SIMCO1_DECODED)
        return;
    token_make(&token, TOKEN_OF_AGENT, (struct token_key){agent->name, span_of_text(agent->secret)},
               span_of_text(passage->tap->challenge));
    simco1_print_token(&text, buffer_span(&token));
    request.authentication = buffer_span(&text);
    buffer_clear(&token);
    simco1_encode(&token, &request);
    buffer_clear(&passage->line);
    buffer_append(&passage->line, token.data, token.size);
    buffer_free(&token);
    buffer_free(&text);
}

static void repeat_capabilities(struct simco1_passage *passage)
{
    if (passage->message.type == SIMCO1_OPENED) {
        passage->layer->remembered = passage->message;
    } else if (passage->message.type == SIMCO1_AUTHENTICATION_FAILED && passage->tap->open) {
        passage->message = passage->layer->remembered;
        passage->message.rid = passage->request->rid;
    }
}

static void fill_constant(struct middlebox *middlebox, uint8_t *bytes, size_t size)
{
    (void)middlebox;
    memset(bytes, 1, size);
}

static void keep_challenge(struct simco1_passage *passage)
{
    passage->layer->server->middlebox->fill_challenge = fill_constant;
}

static void change_capabilities(struct simco1_passage *passage)
{
    passage->message.timeout -= passage->tap->open;
}

static void end_sessions_only(struct simco1_layer *layer)
{
    LIST_EACH (struct splice, splice, layer->splicer.splices, node) {
        simco1_encode(&splice->output, &(struct simco1_message){.type = SIMCO1_SESSION_ENDED});
        splice->hanging_up = true;
    }
}

static void stop_timers(struct simco1_layer *layer)
{
    for (struct hash_node *node = NULL; (node = hash_walk(&layer->engine->groups, node));)
        group_set_end(CONTAINER_OF(node, struct group, node), simco1_in_seconds(layer, 3600));
}

const struct simco1_quirk simco1_session_faults[] = {
    FAULT("bare-line-feed", "reply-format", "231 ends in LF alone",
          REWRITTEN(GROUP_GRANTED, "\r\n", "\n")),
    FAULT("trailing-space", "reply-format", "243 has a space before its end",
          REWRITTEN(BINDING_REMOVED, "\r\n", " \r\n")),
    FAULT("message-with-spaces", "reply-format", "The message of 510 has several words",
          REWRITTEN(ILLEGAL_MESSAGE, "-", " ")),
    FAULT("reason-phrase", "reply-format", "430 is followed by a reason",
          REWRITTEN(NO_SUCH_GROUP, "\r\n", " unknown\r\n")),
    FAULT("undefined-code", "reply-format", "An unknown command gets 400",
          AFTER(ILLEGAL_REQUEST, simco1_recode), VALUE(400)),
    FAULT("undefined-box-type", "reply-format", "The box calls itself FIREWALL",
          REWRITTEN(OPENED, " FW", " FIREWALL")),
    FAULT("short-ipv6", "reply-format", "IPv6 addresses are shortened with ::",
          AFTER(BOUND, shorten_ipv6), .from = ":0:0:0:0:0:", .to = "::"),
    FAULT("rid-16-bits", "request-id", "The RID is kept in 16 bits", .on_reply = cut_rid),
    FAULT("no-reassembly", "one-reply", "A line that comes in pieces is lost",
          .quirk.trait = TRAIT_NO_REASSEMBLY),
    FAULT("one-line-per-read", "one-reply", "Only the first line of a read is served",
          .quirk.trait = TRAIT_ONE_REQUEST_PER_READ),
    FAULT("replies-reversed", "one-reply", "The replies to one read come last first",
          .quirk.trait = TRAIT_REPLIES_REVERSED),
    FAULT("double-reply", "one-reply", "243 is sent twice", AFTER(BINDING_REMOVED, send_twice)),
    FAULT("case-sensitive", "grammar", "Commands must be in lower case",
          .on_request = refuse_as_malformed, .from = "GROUP"),
    FAULT("no-tabs", "grammar", "A tab does not separate fields", .on_request = refuse_as_malformed,
          .from = "\t"),
    FAULT("no-ipv6-syntax", "grammar", "An IPv6 address is a syntax error",
          BEFORE(BIND, refuse_as_malformed), .from = ":"),
    FAULT("short-buffer", "grammar", "A line of over 1024 octets is a syntax error",
          BEFORE(OPEN, refuse_long_line), VALUE(1024)),
    FAULT("timeout-wraps", "large-numbers", "A timeout is taken modulo 2^32",
          BEFORE(GROUP, wrap_timeout)),
    FAULT("gid-wraps", "large-numbers", "A GID is taken modulo 2^32", BEFORE(GROUP, wrap_gid)),
    FAULT("answers-junk", "discard", "A line without a RID gets 410 with RID 0",
          RECODED(ILLEGAL_MESSAGE, SYNTAX_ERROR)),
    FAULT("junk-closes", "discard", "Junk ends the connection without a word",
          AFTER(ILLEGAL_MESSAGE, hang_up_silently)),
    FAULT("unknown-is-410", "unknown-command", "An unknown command gets 410", ASKED(OTHER_COMMAND),
          RECODED(ILLEGAL_REQUEST, SYNTAX_ERROR)),
    FAULT("unknown-is-510", "unknown-command", "An unknown command gets 510", ASKED(OTHER_COMMAND),
          RECODED(ILLEGAL_REQUEST, ILLEGAL_MESSAGE)),
    FAULT("syntax-is-411", "syntax-error", "A syntax error gets 411",
          RECODED(SYNTAX_ERROR, ILLEGAL_REQUEST)),
    FAULT("lenient-parser", "syntax-error", "Fields that are missing or no number count as 0",
          BEFORE(GROUP, parse_leniently)),
    FAULT("unknown-protocol-is-ip", "protocol-check", "An unknown protocol is taken as IP",
          BEFORE(BIND, parse_leniently)),
    FAULT("serves-before-open", "open-first", "A group needs no session",
          BEFORE(GROUP, serve_without_session)),
    FAULT("serves-after-421", "back-to-closed", "The session goes on after 421",
          BEFORE(GROUP, serve_without_session), VALUE(true)),
    FAULT("any-version", "version", "The version is not checked", BEFORE(OPEN, ignore_version)),
    FAULT("version-is-421", "version", "Another version gets 421",
          RECODED(VERSION_MISMATCH, AUTHENTICATION_FAILED)),
    FAULT("one-step-open", "challenge", "The first open gets 222 at once",
          RECODED(CHALLENGE, OPENED)),
    FAULT("unasked-authentication", "challenge", "The box authenticates itself unchallenged",
          AFTER(CHALLENGE, always_authenticate)),
    FAULT("any-authentication", "authentication", "A wrong authentication opens the session",
          BEFORE(OPEN, answer_for_agent), AFTER(CHALLENGE, remember_challenge), ON_BOX("secure")),
    FAULT("constant-challenge", "authentication", "The challenge never changes",
          BEFORE(OPEN, keep_challenge), ON_BOX("secure")),
    FAULT("reopen-unchecked", "reopen", "In an open session any authentication will do",
          .on_reply = repeat_capabilities),
    FAULT("reopen-changes", "reopen", "A second 222 has another MAX_TO",
          AFTER(OPENED, change_capabilities)),
    FAULT("close-refused", "close", "close gets 420", RECODED(CLOSED, VERSION_MISMATCH)),
    FAULT("open-after-220", "disconnect", "The connection stays after 220", STAYS_OPEN(CLOSED)),
    FAULT("open-after-420", "disconnect", "The connection stays after 420",
          STAYS_OPEN(VERSION_MISMATCH)),
    FAULT("open-after-421", "disconnect", "The connection stays after a failed authentication",
          STAYS_OPEN(AUTHENTICATION_FAILED), ON_BOX("secure")),
    FAULT("open-after-520", "disconnect", "The connection stays after 520",
          STAYS_OPEN(SESSION_ENDED)),
    FAULT("no-520", "end-notice", "Sessions are ended without 520",
          AFTER(SESSION_ENDED, simco1_drop)),
    FAULT("520-keeps-bindings", "end-removes", "Groups and bindings outlive a 520",
          .end_sessions = end_sessions_only),
    FAULT("orphans-stay", "orphans-expire", "Timers stop when their session ends",
          .on_session_end = stop_timers),
    FAULT("plain-tcp", "secure-transport", "A box that requires TLS serves without it",
          .quirk.trait = TRAIT_TAKES_ANY_TRANSPORT, ON_BOX("secure")),
    {{0}},
};
