/* One call in progress: two user agents that follow a script, and the B2BUAs between them. */
#ifndef SIM_SIP_CALL_H
#define SIM_SIP_CALL_H

#include "sim/sip/call_result.h"

enum segment { SEGMENT_INSIDE, SEGMENT_OUTSIDE, SEGMENT_SECOND_INSIDE, SEGMENT_COUNT };

/* Sees every SIP and media packet on each network segment that it crosses. */
struct packet_tap {
    void (*saw)(struct packet_tap *tap, enum segment segment, sim_time time, struct span packet);
};

/* Where the B2BUA, and so the agent, stands. */
enum agent_place { AGENT_AT_BOX, AGENT_IN_ENDPOINT, AGENT_OUTSIDE };

/* What the calls of one run share. */
struct call_setting {
    struct scheduler *scheduler;
    enum strategy strategy;
    sim_time network_delay;   /* one way, outside the boxes */
    sim_time packet_interval; /* of generated media; 0 follows the SDP */
    double speed;             /* by which the script's times are divided */
    struct packet_tap *tap;   /* or NULL */
    enum agent_place agent_place;
    bool no_media;
};

/* Where the parties are. The script's descriptions use these addresses' IP versions. */
struct call_place {
    struct site *sites[2]; /* by party; NULL for one that is outside */
    struct ip_address hosts[2];
    enum ip_version outside_version;
};

struct call;

struct call_owner {
    /* The call is over and its rules are gone. May free it. */
    void (*finished)(struct call_owner *owner, const struct call_result *result);
};

/* Takes over the script, which script_complete() has seen. */
struct call *call_start(const struct call_setting *setting, const struct call_place *place,
                        struct script *script, uint64_t number, bool keeps_ladder,
                        struct call_owner *owner);
/* Ends it now, and removes its rules. */
void call_interrupt(struct call *call);
void call_free(struct call *call);

#endif
