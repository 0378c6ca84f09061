/*
 * Sofia-SIP refuses a whole description for one faulty line. So it is given a clean copy, which
 * holds only the lines that bear on where media goes.
 */
#include <ctype.h>
#include <sofia-sip/sdp.h>

/* This precedes sdp.h, which gives the name sdp_parse to this module's function. */
static sdp_parser_t *parse_with_sofia(const char *text, size_t size)
{
    /* With sdp_f_mode_manual, neither port 0 nor the address changes a direction. */
    return sdp_parse(NULL, text, (issize_t)size, sdp_f_mode_manual | sdp_f_insane);
}

#include "sim/core/hash.h"
#include "sim/sip/sdp.h"
#include "sim/sip/sdp_line.h"

enum { DEFAULT_CLOCK_RATE = 8000, HIGHEST_PAYLOAD_TYPE = 127, LONGEST_HOST = 255 };

struct cleaner {
    struct buffer text;
    size_t media_count;
    bool has_connection; /* the current section */
    bool wants_rtpmap;
    uint32_t payload_type;
};

struct ip_address sdp_address_of_name(const char *name)
{
    uint64_t hash = 0;
    for (; *name; name++)
        hash = hash_mix(hash * 257 + (uint64_t)tolower((unsigned char)*name));
    uint8_t bytes[4];
    /* One bit stays clear, to keep off the broadcast address. */
    store_u32(bytes, 0xf0000000 | ((uint32_t)hash & 0x07ffffff));
    return ip_from_bytes(IP_V4, bytes);
}

/* Prints the host in "IN IP6 [host%zone]/ttl", where all but the host may be missing. */
static void print_host(struct buffer *out, struct span connection)
{
    struct span host = scan_word(&connection);
    while (scan_is(host, "IN") || scan_is(host, "IP4") || scan_is(host, "IP6"))
        host = scan_word(&connection);
    size_t start = out->size;
    for (size_t i = 0; i < MIN_OF(host.size, LONGEST_HOST) && !strchr("/%]", host.data[i]); i++)
        if (isalnum(host.data[i]) || strchr(".:-_", host.data[i]))
            buffer_u8(out, host.data[i]);
    if (out->size == start)
        buffer_print(out, "0.0.0.0");
}

static const char *clean_protocol(struct span protocol)
{
    if (scan_contains(protocol, "TCP"))
        return "TCP";
    if (scan_contains(protocol, "RTP/"))
        return "RTP/AVP";
    return scan_begins(protocol, "UDP") || scan_begins(protocol, "DTLS") ? "UDP" : "TCP";
}

static bool clean_media(struct cleaner *cleaner, struct span value)
{
    bool video = scan_is(scan_word(&value), "video");
    struct span ports = scan_word(&value);
    uint32_t port;
    if (!scan_number(&ports, UINT16_MAX, &port))
        return false;
    const char *protocol = clean_protocol(scan_word(&value));
    struct span format = scan_word(&value);
    if (!scan_number(&format, HIGHEST_PAYLOAD_TYPE, &cleaner->payload_type))
        cleaner->payload_type = 0;
    cleaner->wants_rtpmap = protocol[0] == 'R';
    cleaner->has_connection = false;
    buffer_printf(&cleaner->text, "m=%s %u %s %u\n", video ? "video" : "audio", port, protocol,
                  cleaner->payload_type);
    return true;
}

static void clean_rtpmap(struct cleaner *cleaner, struct span value)
{
    uint32_t type, rate;
    if (!scan_number(&value, HIGHEST_PAYLOAD_TYPE, &type) || type != cleaner->payload_type)
        return;
    scan_until(&value, '/');
    value = scan_trim(value);
    if (!scan_number(&value, INT32_MAX, &rate) || !rate)
        return;
    buffer_printf(&cleaner->text, "a=rtpmap:%u codec/%u\n", type, rate);
    cleaner->wants_rtpmap = false;
}

static void clean_attribute(struct cleaner *cleaner, struct span value)
{
    static const char *const flags[] = {"sendrecv", "sendonly", "recvonly", "inactive", "rtcp-mux"};
    struct span name = scan_trim(scan_until(&value, ':'));
    value = scan_trim(value);
    uint32_t number;
    if (scan_is(name, "rtpmap") && cleaner->wants_rtpmap) {
        clean_rtpmap(cleaner, value);
    } else if (scan_is(name, "ptime") && scan_number(&value, UINT16_MAX, &number)) {
        buffer_printf(&cleaner->text, "a=ptime:%u\n", number);
    } else if (scan_is(name, "rtcp") && scan_number(&value, UINT16_MAX, &number)) {
        buffer_printf(&cleaner->text, "a=rtcp:%u ", number);
        if (value.size)
            print_host(&cleaner->text, value);
        buffer_u8(&cleaner->text, '\n');
    }
    for (size_t i = 0; i < COUNT_OF(flags); i++)
        if (scan_is(name, flags[i]))
            buffer_printf(&cleaner->text, "a=%s\n", flags[i]);
}

static bool clean(struct cleaner *cleaner, struct span text)
{
    bool has_version = false;
    buffer_print(&cleaner->text, "v=0\n");
    for (struct sdp_line line; sdp_next_line(&text, &line);) {
        if (line.type == 'v') {
            has_version = true;
        } else if (line.type == 'm') {
            if (++cleaner->media_count > MOST_MEDIA)
                break;
            if (!clean_media(cleaner, line.value))
                return false;
        } else if (line.type == 'c' && !cleaner->has_connection) {
            cleaner->has_connection = true;
            buffer_print(&cleaner->text, "c=IN IP4 ");
            print_host(&cleaner->text, line.value);
            buffer_u8(&cleaner->text, '\n');
        } else if (line.type == 'a') {
            clean_attribute(cleaner, line.value);
        }
    }
    return has_version || cleaner->media_count;
}

static struct ip_address address_of_host(const char *host)
{
    struct ip_address address;
    return ip_parse(host, &address) ? address : sdp_address_of_name(host);
}

static struct endpoint read_rtcp(const sdp_media_t *media, const struct media_line *line)
{
    struct endpoint rtcp = {line->rtp.address, (uint16_t)(line->rtp.port + 1)};
    const sdp_attribute_t *attribute = sdp_attribute_find(media->m_attributes, "rtcp");
    if (attribute) {
        struct span value = span_of_text(attribute->a_value);
        uint32_t port = 0;
        scan_number(&value, UINT16_MAX, &port);
        rtcp.port = (uint16_t)port;
        value = scan_trim(value);
        if (value.size)
            rtcp.address = address_of_host((const char *)value.data);
    }
    bool exists = line->transport == MEDIA_RTP && line->rtp.port && rtcp.port;
    return exists && !endpoint_equal(&rtcp, &line->rtp) ? rtcp : (struct endpoint){0};
}

static uint16_t read_ptime(const sdp_session_t *session, const sdp_media_t *media)
{
    const sdp_attribute_t *attribute =
        sdp_attribute_find2(media->m_attributes, session->sdp_attributes, "ptime");
    struct span value = span_of_text(attribute ? attribute->a_value : "");
    uint32_t ptime = 0;
    scan_number(&value, UINT16_MAX, &ptime);
    return (uint16_t)ptime;
}

static struct media_line read_media(const sdp_session_t *session, const sdp_media_t *media)
{
    const sdp_connection_t *connection =
        media->m_connections ? media->m_connections : session->sdp_connection;
    sdp_mode_t mode = sdp_attribute_mode(media->m_attributes,
                                         sdp_attribute_mode(session->sdp_attributes, sdp_sendrecv));
    const sdp_rtpmap_t *map = media->m_rtpmaps;
    struct media_line line = {
        .rtp = {address_of_host(connection ? connection->c_address : "0.0.0.0"),
                (uint16_t)media->m_port},
        .transport = media->m_proto == sdp_proto_rtp   ? MEDIA_RTP
                     : media->m_proto == sdp_proto_udp ? MEDIA_UDP
                                                       : MEDIA_OTHER,
        .sends = (mode & sdp_sendonly) != 0,
        .receives = (mode & sdp_recvonly) != 0,
        .rtcp_mux = sdp_attribute_find(media->m_attributes, "rtcp-mux") != NULL,
        .video = media->m_type == sdp_media_video,
        .payload_type = map ? (uint8_t)map->rm_pt : 0,
        .ptime = read_ptime(session, media),
        .clock_rate = map && map->rm_rate ? (uint32_t)map->rm_rate : DEFAULT_CLOCK_RATE,
    };
    line.rtcp = read_rtcp(media, &line);
    return line;
}

bool sdp_parse(struct span text, struct description *description)
{
    *description = (struct description){0};
    struct cleaner cleaner = {0};
    sdp_parser_t *parser = clean(&cleaner, text)
                               ? parse_with_sofia(buffer_text(&cleaner.text), cleaner.text.size)
                               : NULL;
    buffer_free(&cleaner.text);
    if (!parser)
        return false;
    const sdp_session_t *session = sdp_session(parser);
    bool parsed = session != NULL;
    for (const sdp_media_t *media = parsed ? session->sdp_media : NULL;
         media && description->count < MOST_MEDIA; media = media->m_next)
        description->lines[description->count++] = read_media(session, media);
    sdp_parser_free(parser);
    return parsed;
}
