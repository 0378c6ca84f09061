/* The parts of a call. Private to it. */
#ifndef SIM_SIP_CALL_PARTS_H
#define SIM_SIP_CALL_PARTS_H

#include "sim/sip/call.h"

/* Along a message's way. A party that is outside has no B2BUA. */
enum stop { SENDER, SENDERS_B2BUA, RECEIVERS_B2BUA, RECEIVER };

/* A message or a packet on its way. */
struct trip {
    struct timer timer;
    struct call *call;   /* NULL while it is spare */
    struct buffer bytes; /* a message's SDP, or an IP packet */
    sim_time since;      /* a packet was sent; a message began to wait */
    struct trip *next_spare;
    enum party from;
    uint8_t line;
    bool rtcp;
    struct trip *next_of_call;
    struct list_node of_queue;
    const struct signal *signal;   /* of a message */
    enum stop stop;                /* of a message: where it is, or is going */
    const struct description *sdp; /* `parsed`, or NULL if the message has none */
    struct description parsed;
};

struct b2bua {
    struct gate gate; /* its `site` is NULL for a party that is outside */
    struct call *call;
    struct negotiation *negotiation;
    struct list queue;
    bool waiting;     /* the first of the queue has asked for its rules */
    bool established; /* from then on, a refusal no longer blocks the call */
    flow_states flows;
    struct timer resume, sweep, give_up;
};

#define NO_PACKET INT64_C(-1)
enum passage { PASSAGE_UNKNOWN, PASSAGE_DELIVERED, PASSAGE_LOST };

/* What is generated on a line, as the latest message has it. */
struct voice {
    sim_time interval;
    uint32_t ticks, source_id; /* of RTP: a packet's length on its clock, and the SSRC */
    uint16_t octets;
    uint8_t payload_type, transport;
};

/* All that an RTP packet needs is here, so that sending one touches little memory. */
struct media_stream {
    sim_time next_rtp, next_rtcp; /* TIME_NEVER while none is generated */
    struct voice voice;
    uint32_t generated;
    bool captured, captured_in_session; /* the script has its RTP; also from after the answer */
    bool had_its_chance;                /* it sent in the session while no message was on its way */
    bool addressed; /* since the last message, `packet` has been given its ends */
    /* When these packets were sent. */
    sim_time first, first_delivered, last, last_in_session, last_delivered;
    struct endpoint listener;   /* where the other end is known to listen, until its next message */
    struct packet packet;       /* of RTP; its payload is valid only while it is sent */
    struct endpoint sources[2]; /* of RTP and RTCP, the last time that they had an address */
    enum passage passage;       /* of the last packet */
};

struct user_agent {
    struct timer sender;
    struct call *call;
    enum party party;
    uint8_t line_count; /* the streams from here on were never used, and are not set up */
    bool in_session, has_records;
    size_t signals_seen;
    size_t next_record, records_sent;
    sim_time lag; /* how far it is behind the script */
    sim_time record_origin;
    struct negotiation *negotiation; /* its own descriptions, and the other's as they arrived */
    struct description *first_own;   /* where it sends from before it has said so */
    struct media_stream streams[MOST_MEDIA];
};

struct call_descriptions {
    struct negotiation of_agent, of_b2bua;
    struct description first_own;
};

struct call {
    const struct call_setting *setting;
    sim_time network_delay; /* scaled */
    struct trip *spare_trips;
    size_t trips_under_way, next_signal;
    bool keeps_ladder, keeps_pace, cancelled;
    bool silent;  /* the script is over */
    bool in_view; /* it has a ladder or a tap, or no agent */
    struct call_place place;
    struct call_result result;
    struct script script;
    struct trip *trips; /* all, also the spare ones */
    struct b2bua b2buas[2];
    struct call_owner *owner;
    sim_time session_lag;
    struct timer speaker, failover, reaper;
    /* By party. These are large, and their owners set up only what they use. */
    struct user_agent agents[2];
    struct call_descriptions descriptions[2];
};

static inline sim_time call_now(const struct call *call)
{
    return call->setting->scheduler->now;
}

static inline sim_time call_scaled(const struct call *call, sim_time time)
{
    if (call->setting->speed == 1)
        return MIN_OF(time, LONGEST_WAIT);
    return (sim_time)MIN_OF((double)time / call->setting->speed, (double)LONGEST_WAIT);
}

/* Fetches what a message will need. Between two, other calls push it all out of the cache. */
void call_wake(const struct call *call);
void call_after(struct call *call, struct timer *timer, sim_time delay);
void call_note(struct call *call, enum rung_kind kind, enum station from, enum station to,
               const char *label);
enum segment call_inside_segment(const struct call *call, enum party party);
/* Has it looked at whether it is over. */
static inline void call_check(struct call *call)
{
    if (call->silent)
        timer_start(call->setting->scheduler, &call->reaper, 0);
}

/* Stops the script and the media, and releases the rules. */
void call_break_off(struct call *call, enum outcome outcome);

/* trip.c */
void trips_add_spare(struct call *call);

static inline struct trip *trip_new(struct call *call, enum party from,
                                    void (*arrive)(struct timer *timer))
{
    if (!call->spare_trips)
        trips_add_spare(call);
    struct trip *trip = call->spare_trips;
    call->spare_trips = trip->next_spare;
    call->trips_under_way++;
    trip->timer.fire = arrive;
    trip->call = call;
    trip->from = from;
    trip->since = call_now(call);
    return trip;
}

/* Its timer must be idle. */
static inline void trip_free(struct trip *trip)
{
    struct call *call = trip->call;
    trip->call = NULL;
    trip->next_spare = call->spare_trips;
    call->spare_trips = trip;
    call->trips_under_way--;
    call_check(call);
}

/* After a message's bytes have changed. */
void trip_read_sdp(struct trip *trip);
/* Has it arrive on the far side of the outside network. */
static inline void trip_cross_network(struct trip *trip)
{
    const struct call *call = trip->call;
    timer_start_common(call->setting->scheduler, &trip->timer, call->network_delay);
}

void trips_cancel(struct call *call);
void trips_free(struct call *call);

static inline enum station station_of(enum party party, enum station as_caller)
{
    return party == CALLER ? as_caller : STATION_CALLEE - as_caller;
}

/* signalling.c */
void signalling_start(struct call *call);
/* A B2BUA sends the message on. */
void signalling_forward(struct trip *trip);
void signalling_block(struct b2bua *b2bua);

/* b2bua.c */
void b2bua_init(struct call *call, enum party inside);
void b2bua_take(struct b2bua *b2bua, struct trip *trip);
/* No further message will come. */
void b2bua_expect_silence(struct b2bua *b2bua);
void b2bua_stop(struct b2bua *b2bua);
void b2bua_free(struct b2bua *b2bua);

/* media.c */
void media_init(struct call *call, enum party party);
/* After the agent has sent or got a message. */
void media_update(struct user_agent *agent);

/* media_path.c */
/* NULL if the line is not in use; the peer's also if there is nowhere to send to. */
const struct media_line *media_own_line(const struct user_agent *agent, uint8_t line);
const struct media_line *media_peer_line(const struct user_agent *agent, uint8_t line);
/* Both of those lines must be there. `zeroes` is as in struct packet. */
void media_send_rtp(struct user_agent *agent, uint8_t line, struct span payload, uint16_t zeroes);
void media_send_rtcp(struct user_agent *agent, uint8_t line, struct span payload);
void media_conclude(const struct user_agent *agent, struct media_result *result);

#endif
