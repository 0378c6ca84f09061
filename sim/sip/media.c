/* When a user agent sends media, and what: as captured, or made up from the SDP. */
#include <string.h>

#include "sim/core/hash.h"
#include "sim/sip/call_parts.h"

#define RTCP_INTERVAL (5 * SECOND) /* RFC 3550 6.2 */
enum { RTP_VERSION_2 = 0x80, RTCP_RECEIVER_REPORT = 201, RTCP_SOURCE_DESCRIPTION = 202 };
enum { USUAL_PTIME = 20, VIDEO_PTIME = 40, VIDEO_OCTETS = 1000, LARGEST_PAYLOAD = 65000 };

static uint32_t source_id(const struct user_agent *agent, uint8_t line)
{
    return (uint32_t)hash_mix((agent->call->result.number * 2 + agent->party) * MOST_MEDIA + line);
}

static void send_and_free(struct user_agent *agent, uint8_t line, bool rtcp, struct buffer *payload)
{
    media_send(agent, line, rtcp, buffer_span(payload));
    buffer_free(payload);
}

/* The least that RFC 3550 6.1 allows: an empty report, and a name. */
static void send_rtcp(struct user_agent *agent, uint8_t line)
{
    struct buffer payload = {0};
    buffer_u32(&payload, (uint32_t)RTP_VERSION_2 << 24 | RTCP_RECEIVER_REPORT << 16 | 1);
    buffer_u32(&payload, source_id(agent, line));
    buffer_u32(&payload, (uint32_t)(RTP_VERSION_2 | 1) << 24 | RTCP_SOURCE_DESCRIPTION << 16 | 4);
    buffer_u32(&payload, source_id(agent, line));
    buffer_append(&payload, agent->party == CALLER ? "\1\6caller" : "\1\6callee", 8);
    buffer_u32(&payload, 0);
    send_and_free(agent, line, true, &payload);
}

static unsigned ptime_of(const struct media_line *own)
{
    if (own->video)
        return VIDEO_PTIME;
    return own->ptime ? MIN_OF(own->ptime, 1000U) : USUAL_PTIME;
}

static void send_generated(struct user_agent *agent, uint8_t line, const struct media_line *own)
{
    struct buffer payload = {0};
    uint32_t count = agent->streams[line].generated++;
    if (own->transport == MEDIA_UDP) {
        /* T.38's "no signal" in UDPTL. */
        buffer_u16(&payload, (uint16_t)count);
        buffer_u32(&payload, 0x01000000);
    } else {
        buffer_u8(&payload, RTP_VERSION_2);
        buffer_u8(&payload, own->payload_type & 0x7f);
        buffer_u16(&payload, (uint16_t)count);
        buffer_u32(&payload, count * (own->clock_rate / 1000 * ptime_of(own)));
        buffer_u32(&payload, source_id(agent, line));
        buffer_extend(&payload, own->video ? VIDEO_OCTETS : 8 * ptime_of(own));
    }
    send_and_free(agent, line, false, &payload);
}

/* The header's flags would announce parts that were not kept. */
static void send_record(struct user_agent *agent, const struct media_record *record)
{
    struct buffer payload = {0};
    const struct media_line *own = media_own_line(agent, record->line);
    if (!own || !media_peer_line(agent, record->line))
        return;
    agent->records_sent++;
    if (record->rtcp) {
        send_rtcp(agent, record->line);
        return;
    }
    size_t size = MIN_OF(record->size, LARGEST_PAYLOAD);
    memcpy(buffer_extend(&payload, size), record->header, MIN_OF(size, sizeof(record->header)));
    if (size && own->transport == MEDIA_RTP)
        payload.data[0] = RTP_VERSION_2;
    send_and_free(agent, record->line, false, &payload);
}

static bool is_over(const struct user_agent *agent)
{
    return agent->call->silent || agent->negotiation.hung_up;
}

/*
 * Captured packets keep their spacing. The first waits until the agent has caught up with the
 * messages that went before it, and fixes the offset for all.
 */
static sim_time next_record_due(struct user_agent *agent)
{
    const struct call *call = agent->call;
    const struct script *script = &call->script;
    if (is_over(agent) || agent->next_record == script->media[agent->party].count)
        return TIME_NEVER;
    sim_time at = script->media[agent->party].items[agent->next_record].at;
    if (agent->next_record == 0) {
        if (agent->signals_seen < script->signals.count &&
            script->signals.items[agent->signals_seen].at <= at)
            return TIME_NEVER;
        agent->record_origin = call->result.start + agent->lag;
    }
    return agent->record_origin + call_scaled(call, at);
}

static void schedule(struct user_agent *agent)
{
    struct scheduler *scheduler = agent->call->setting->scheduler;
    sim_time due = next_record_due(agent);
    for (const struct media_stream *stream = agent->streams; stream < agent->streams + MOST_MEDIA;
         stream++)
        due = MIN_OF(due, MIN_OF(stream->next_rtp, stream->next_rtcp));
    if (due == TIME_NEVER)
        timer_cancel(scheduler, &agent->sender);
    else
        timer_start(scheduler, &agent->sender, due);
}

static void send_due(struct timer *timer)
{
    struct user_agent *agent = CONTAINER_OF(timer, struct user_agent, sender);
    struct call *call = agent->call;
    sim_time now = call_now(call);
    sim_time interval = call->setting->packet_interval;
    while (next_record_due(agent) <= now)
        send_record(agent, &call->script.media[agent->party].items[agent->next_record++]);
    for (uint8_t line = 0; line < (uint8_t)MOST_MEDIA; line++) {
        struct media_stream *stream = &agent->streams[line];
        if (stream->next_rtp <= now) {
            const struct media_line *own = media_own_line(agent, line);
            send_generated(agent, line, own);
            stream->next_rtp +=
                call_scaled(call, interval ? interval : ptime_of(own) * MILLISECOND);
        }
        if (stream->next_rtcp <= now) {
            send_rtcp(agent, line);
            stream->next_rtcp += call_scaled(call, MAX_OF(interval, RTCP_INTERVAL));
        }
    }
    schedule(agent);
}

static void keep_running(sim_time *next, bool runs, sim_time first)
{
    if (!runs || *next == TIME_NEVER)
        *next = runs ? first : TIME_NEVER;
}

/* The callee begins once both ends are known, which is early media; the caller at the answer. */
void media_update(struct user_agent *agent)
{
    const struct negotiation *negotiation = &agent->negotiation;
    sim_time now = call_now(agent->call);
    bool talks = !is_over(agent) && (agent->party == CALLEE || negotiation->confirmed);
    for (uint8_t line = 0; line < (uint8_t)MOST_MEDIA; line++) {
        struct media_stream *stream = &agent->streams[line];
        const struct media_line *own =
            description_active(negotiation_of(negotiation, agent->party), line);
        const struct media_line *peer = media_peer_line(agent, line);
        bool captured = negotiation->confirmed ? stream->captured_in_session : stream->captured;
        bool runs = talks && own && peer && !captured;
        keep_running(&stream->next_rtp, runs && own->sends && peer->receives, now);
        keep_running(&stream->next_rtcp, runs && own->transport == MEDIA_RTP,
                     now + call_scaled(agent->call, RTCP_INTERVAL / 2));
    }
    schedule(agent);
}

static sim_time time_of_answer(const struct script *script)
{
    VECTOR_EACH (const struct signal, signal, script->signals)
        if (signal_answers(signal, "INVITE", 200, 299))
            return signal->at;
    return TIME_NEVER;
}

void media_init(struct call *call, enum party party)
{
    struct user_agent *agent = &call->agents[party];
    sim_time answer = time_of_answer(&call->script);
    agent->call = call;
    agent->party = party;
    agent->sender.fire = send_due;
    for (size_t line = 0; line < MOST_MEDIA; line++)
        agent->streams[line] = (struct media_stream){.next_rtp = TIME_NEVER,
                                                     .next_rtcp = TIME_NEVER,
                                                     .first = NO_PACKET,
                                                     .first_delivered = NO_PACKET,
                                                     .last_in_session = NO_PACKET,
                                                     .last_delivered = NO_PACKET};
    VECTOR_EACH (const struct media_record, record, call->script.media[party]) {
        agent->streams[record->line].captured |= !record->rtcp;
        agent->streams[record->line].captured_in_session |= !record->rtcp && record->at >= answer;
    }
    VECTOR_EACH (const struct signal, signal, call->script.signals)
        if (call->script.media[party].count && signal->from == party && signal->sdp.size &&
            sdp_parse(buffer_span(&signal->sdp), &agent->first_own))
            break;
}
