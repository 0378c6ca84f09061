/* Sofia-SIP gets one header at a time, so that each has a fallback where it is too strict. */
#include "sim/sip/import/message.h"

#include <ctype.h>
#include <sofia-sip/sip_header.h>

#include "sim/sip/import/mime.h"

enum { SIP_PORT = 5060, LONGEST_HEADER = 2048 };

/* Sofia-SIP wants an unfolded C string. */
static const char *unfold(struct span value, char line[LONGEST_HEADER])
{
    size_t size = value.size < LONGEST_HEADER ? value.size : 0;
    for (size_t i = 0; i < size; i++)
        line[i] = (char)MAX_OF(value.data[i], ' ');
    line[size] = '\0';
    return line;
}

/* FNV-1a, but from 0. */
static uint64_t hash_without_case(struct span text)
{
    uint64_t hash = 0;
    for (size_t i = 0; i < text.size; i++)
        hash = (hash ^ (uint64_t)tolower(text.data[i])) * UINT64_C(0x100000001b3);
    return hash;
}

/* Whether the header ends with this tag, or with its URI. Then the grammar can find no other. */
static bool is_unambiguous(struct span value, struct span tag)
{
    if (!tag.size)
        return !value.size || value.data[value.size - 1] == '>';
    for (size_t i = 0; i < tag.size; i++)
        if (!isalnum(tag.data[i]) && !strchr("-._+", tag.data[i]))
            return false;
    return tag.data + tag.size == value.data + value.size;
}

static struct identity read_identity(su_home_t *home, struct span value)
{
    struct span tag = mime_parameter(value, "tag");
    if (!is_unambiguous(value, tag)) {
        char line[LONGEST_HEADER];
        const sip_from_t *parsed = sip_from_make(home, unfold(value, line));
        if (parsed && parsed->a_tag)
            tag = span_of_text(parsed->a_tag);
    }
    tag = scan_until(&tag, '>');
    if (tag.size)
        return (struct identity){hash_without_case(tag), true};
    struct span uri = value;
    scan_until(&uri, '<');
    return (struct identity){hash_without_case(uri.size ? scan_until(&uri, '>') : value), false};
}

static uint16_t read_via_port(su_home_t *home, struct span value)
{
    char line[LONGEST_HEADER];
    const sip_via_t *via = sip_via_make(home, unfold(scan_until(&value, ';'), line));
    if (!via)
        return 0;
    struct span digits = span_of_text(via->v_port ? via->v_port : "");
    uint32_t port;
    return scan_number(&digits, UINT16_MAX, &port) ? (uint16_t)port : SIP_PORT;
}

/* A request's own method counts for more than the one in its CSeq. */
static bool read_transaction(struct span start_line, struct span cseq, struct message *message)
{
    if (!scan_number(&cseq, UINT32_MAX, &message->cseq))
        return false;
    struct span method = scan_word(&start_line);
    if (scan_begins(method, "SIP/")) {
        struct span digits = scan_word(&start_line);
        uint32_t status;
        if (!scan_number(&digits, 699, &status) || status < 100)
            return false;
        message->status = (uint16_t)status;
        method = scan_word(&cseq);
    }
    for (size_t i = 0; i < MIN_OF(method.size, sizeof message->method - 1); i++)
        message->method[i] = (char)(method.data[i] < 0x7f ? toupper(method.data[i]) : '?');
    return method.size > 0;
}

bool message_parse(struct span text, struct parsed_message *parsed)
{
    while (text.size && text.data[0] <= ' ')
        text = scan_skip(text, 1);
    struct span start_line = scan_until(&text, '\n');
    struct mime_entity entity;
    mime_split(text, &entity);
    const struct span *headers = entity.headers;
    *parsed = (struct parsed_message){.call_id = headers[HEADER_CALL_ID]};
    struct message *message = &parsed->message;
    if (!parsed->call_id.size || !read_transaction(start_line, headers[HEADER_CSEQ], message))
        return false;
    if (message->status / 100 == 1) {
        struct span rseq = headers[HEADER_RSEQ];
        scan_number(&rseq, UINT32_MAX, &message->rseq);
    }
    su_home_t home[1] = {SU_HOME_INIT(home)};
    message->from = read_identity(home, headers[HEADER_FROM]);
    message->to = read_identity(home, headers[HEADER_TO]);
    if (message_is_request(message, "INVITE"))
        message->via_port = read_via_port(home, headers[HEADER_VIA]);
    su_home_deinit(home);
    parsed->sdp = mime_find_sdp(&entity);
    return true;
}
