#include "sim/sip/flows.h"

#include <string.h>

#include "sim/core/text.h"

enum body {
    NO_BODY,
    AUDIO,
    HOLDING,
    HELD,
    MOVED,
    SECOND_PHONE,
    AUDIO_VIDEO,
    VIDEO_DECLINED,
    OWN_RTCP,
    FAX,
};

struct line {
    unsigned at; /* milliseconds */
    enum party from;
    const char *method;
    uint16_t status;
    enum body body;
};

/* clang-format off */
#define INVITE(at, from, body) {at, from, "INVITE", 0, body}
#define REPLY(at, from, status, body) {at, from, "INVITE", status, body}
#define ACK(at, from, body) {at, from, "ACK", 0, body}
#define RINGS(body) INVITE(0, CALLER, body), REPLY(10, CALLEE, 180, NO_BODY)
#define ANSWERS(body) REPLY(2000, CALLEE, 200, body), ACK(2000, CALLER, NO_BODY)
#define CHANGES(at, from, offer, answer) \
    INVITE(at, from, offer), REPLY(at, 1 - (from), 200, answer), ACK(at, from, NO_BODY)
#define ENDS(at, from) {at, from, "BYE"}, {at, 1 - (from), "BYE", 200}

static const struct flow {
    const char *name;
    struct line lines[14];
    unsigned failover;
} flows[] = {
    {"basic", {RINGS(AUDIO), ANSWERS(AUDIO), ENDS(12000, CALLER)}},
    {"early-media", {INVITE(0, CALLER, AUDIO), REPLY(10, CALLEE, 183, AUDIO), ANSWERS(AUDIO),
                     ENDS(12000, CALLEE)}},
    {"late-offer", {RINGS(NO_BODY), REPLY(2000, CALLEE, 200, AUDIO), ACK(2000, CALLER, AUDIO),
                    ENDS(12000, CALLER)}},
    {"hold", {RINGS(AUDIO), ANSWERS(AUDIO), CHANGES(5000, CALLER, HOLDING, HELD),
              CHANGES(8000, CALLER, AUDIO, AUDIO), ENDS(12000, CALLER)}},
    {"re-invite", {RINGS(AUDIO), ANSWERS(AUDIO), CHANGES(5000, CALLEE, MOVED, AUDIO),
                   CHANGES(8000, CALLER, MOVED, MOVED), ENDS(12000, CALLER)}},
    {"cancel", {RINGS(AUDIO), {2000, CALLER, "CANCEL"}, {2000, CALLEE, "CANCEL", 200},
                REPLY(2000, CALLEE, 487, NO_BODY), ACK(2000, CALLER, NO_BODY)}},
    {"busy", {INVITE(0, CALLER, AUDIO), REPLY(10, CALLEE, 486, NO_BODY), ACK(10, CALLER, NO_BODY)}},
    {"no-answer", {RINGS(AUDIO)}},
    {"forked", {INVITE(0, CALLER, AUDIO), REPLY(10, CALLEE, 183, AUDIO),
                REPLY(1000, CALLEE, 183, SECOND_PHONE), ANSWERS(SECOND_PHONE), ENDS(12000, CALLER)}},
    {"audio-video", {RINGS(AUDIO_VIDEO), ANSWERS(AUDIO_VIDEO), ENDS(12000, CALLER)}},
    {"video-declined", {RINGS(AUDIO_VIDEO), ANSWERS(VIDEO_DECLINED), ENDS(12000, CALLER)}},
    {"separate-rtcp", {RINGS(AUDIO), ANSWERS(OWN_RTCP), ENDS(12000, CALLER)}},
    {"fax", {RINGS(AUDIO), ANSWERS(AUDIO), CHANGES(5000, CALLEE, FAX, FAX), ENDS(12000, CALLER)}},
    /* Long enough that the standby has to refresh the rules. */
    {"agent-failover", {RINGS(AUDIO), ANSWERS(AUDIO), ENDS(402000, CALLER)}, 102000},
};
/* clang-format on */

static void print_media(struct buffer *out, enum body body, unsigned port)
{
    if (body == FAX) {
        buffer_printf(out, "m=image %u udptl t38\r\n", port + 10);
        return;
    }
    buffer_printf(out, "m=audio %u RTP/AVP 0\r\na=rtpmap:0 PCMU/8000\r\n",
                  body == MOVED ? port + 100 : port);
    if (body == HOLDING || body == HELD)
        buffer_print(out, body == HOLDING ? "a=sendonly\r\n" : "a=recvonly\r\n");
    if (body == OWN_RTCP)
        buffer_printf(out, "a=rtcp:%u\r\n", port + 7);
    if (body == AUDIO_VIDEO || body == VIDEO_DECLINED)
        buffer_printf(out, "m=video %u RTP/AVP 34\r\na=rtpmap:34 H263/90000\r\n",
                      body == AUDIO_VIDEO ? port + 2 : 0);
}

static void print_body(struct buffer *out, const struct line *line)
{
    const char *network = line->from == CALLER ? "10.0.0" : "198.51.100";
    unsigned host = line->body == MOVED || line->body == SECOND_PHONE ? 3 : 2;
    buffer_printf(out, "v=0\r\no=- 1 %u IN IP4 %s.%u\r\ns=-\r\nc=IN IP4 %s.%u\r\nt=0 0\r\n",
                  line->at + 1, network, host, network, host);
    print_media(out, line->body, line->from == CALLER ? 5004 : 6000);
}

static void write_script(const struct flow *flow, struct script *script)
{
    uint8_t branch = 0;
    *script = (struct script){.name = memory_copy_text(flow->name),
                              .failover = flow->failover * MILLISECOND};
    for (size_t i = 0; i < COUNT_OF(flow->lines) && flow->lines[i].method; i++) {
        const struct line *line = &flow->lines[i];
        struct signal *signal =
            script_add(script, line->at * MILLISECOND, line->from, line->method, line->status);
        branch = line->body == SECOND_PHONE ? 1 : branch;
        signal->branch = branch;
        if (line->body != NO_BODY)
            print_body(&signal->sdp, line);
    }
}

bool flow_script(const char *name, struct script *script, struct buffer *error)
{
    for (size_t i = 0; i < COUNT_OF(flows); i++) {
        if (strcmp(name, flows[i].name) == 0 ||
            (strcmp(name, "reinvite") == 0 && strcmp(flows[i].name, "re-invite") == 0)) {
            write_script(&flows[i], script);
            return true;
        }
    }
    buffer_printf(error, "no flow is named \"%s\"; there are", name);
    for (size_t i = 0; i < COUNT_OF(flows); i++)
        buffer_printf(error, "%s %s", i ? "," : "", flows[i].name);
    return false;
}
