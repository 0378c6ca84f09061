#include "sim/sip/import/sipp_mirror.h"

#include <string.h>

#include "sim/sip/import/sipp_keywords.h"
#include "sim/sip/import/sipp_message.h"

static void mirror_media_line(const char *line, unsigned port, bool is_offer, struct buffer *out)
{
    size_t media_length = strcspn(line, " ");
    const char *old_port = line + media_length + strspn(line + media_length, " ");
    size_t port_length = strcspn(old_port, " ");
    bool declined = !is_offer && strspn(old_port, "0") >= strcspn(old_port, " /");
    buffer_printf(out, "%.*s %u%s\r\n", (int)media_length, line, declined ? 0 : port,
                  old_port + port_length);
}

/* Attributes about the sender itself, such as its ICE candidates, have no counterpart. */
static void mirror_attribute(const char *line, struct buffer *out)
{
    static const char *const opposites[][2] = {{"a=sendonly", "a=recvonly"},
                                               {"a=recvonly", "a=sendonly"},
                                               {"a=setup:active", "a=setup:passive"},
                                               {"a=setup:passive", "a=setup:active"},
                                               {"a=setup:actpass", "a=setup:active"}};
    static const char *const shared[] = {"a=sendrecv", "a=inactive", "a=rtpmap:", "a=fmtp:",
                                         "a=ptime:",   "a=rtcp-mux", "a=mid:",    "a=T38"};
    for (size_t i = 0; i < COUNT_OF(opposites); i++)
        if (sipp_begins(line, opposites[i][0]))
            buffer_printf(out, "%s\r\n", opposites[i][1]);
    for (size_t i = 0; i < COUNT_OF(shared); i++)
        if (sipp_begins(line, shared[i]))
            buffer_printf(out, "%s\r\n", line);
}

void sipp_mirror_sdp(struct sipp_mirror *mirror, const char *model, bool is_offer,
                     struct buffer *out)
{
    struct buffer body = {0};
    struct buffer line = {0};
    unsigned media_lines = 0;
    while (sipp_next_line(&model, &line)) {
        if (sipp_begins(buffer_text(&line), "m="))
            mirror_media_line(buffer_text(&line), sipp_media_port(mirror->party, media_lines++),
                              is_offer, &body);
        else
            mirror_attribute(buffer_text(&line), &body);
    }
    if (!mirror->version || strcmp(buffer_text(&body), buffer_text(&mirror->previous)) != 0)
        mirror->version++;
    const char *host = sipp_host(mirror->party);
    buffer_printf(out, "v=0\r\no=- 1 %u IN IP4 %s\r\ns=-\r\nc=IN IP4 %s\r\nt=0 0\r\n%s",
                  mirror->version, host, host, buffer_text(&body));
    struct description description;
    if (!sdp_parse(buffer_span(out), &description))
        buffer_free(out);
    buffer_free(&line);
    buffer_free(&mirror->previous);
    mirror->previous = body;
}
