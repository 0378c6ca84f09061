/* What became of a call. */
#ifndef SIM_SIP_CALL_RESULT_H
#define SIM_SIP_CALL_RESULT_H

#include "sim/sip/gate.h"

enum outcome {
    OUTCOME_UNANSWERED, /* no final response came */
    OUTCOME_ANSWERED,
    OUTCOME_CANCELLED,
    OUTCOME_REJECTED,
    OUTCOME_BLOCKED, /* a box refused a rule */
    OUTCOME_INTERRUPTED,
    OUTCOME_COUNT
};
extern const struct keyword outcome_names[];

enum station {
    STATION_CALLER,
    STATION_CALLERS_B2BUA,
    STATION_CALLERS_BOX,
    STATION_CALLEES_BOX,
    STATION_CALLEES_B2BUA,
    STATION_CALLEE,
    STATION_COUNT
};
extern const struct keyword station_names[];

enum rung_kind { RUNG_SIP, RUNG_CONTROL, RUNG_MEDIA, RUNG_LOST_MEDIA };

struct rung {
    sim_time at; /* from the call's start */
    uint8_t from, to, kind;
    char label[96]; /* safe text */
};

/* What one party sent. */
struct media_result {
    uint64_t sent, delivered, rtcp_sent, rtcp_delivered;
    uint64_t
        unplayed; /* captured, at a time when the SDP named no destination or the call was over */
    sim_time clipped; /* from the first packet to the first that arrived, on the worst line */
    bool expected;    /* it sent media after the answer */
    bool works;       /* each such line still got through at its end */
};

struct call_result {
    uint64_t number;  /* from 1 */
    const char *name; /* foreign bytes */
    sim_time start, duration;
    bool behind[2];
    enum outcome outcome;
    uint16_t status;              /* of the final response to the INVITE, or 0 */
    sim_time setup;               /* until the caller had that response */
    sim_time held_up;             /* of that, how long messages waited for a box */
    struct media_result media[2]; /* by sender */
    struct rule_use rules;        /* of both boxes: counts are added, times are the longer */
    VECTOR(struct rung) ladder;
};

/* Who was heard: "both", "caller", "callee" or "none". */
const char *call_heard(const struct call_result *result);
/* "caller", "callee", "both" or "neither". */
const char *call_behind(const struct call_result *result);
/* Whether it was answered, and yet media that was sent did not get through. */
bool call_lacks_media(const struct call_result *result);
void rung_print(struct buffer *out, const struct rung *rung);

/* The refusal's bare code, as its protocol writes it. */
void rule_use_print_refusal(struct buffer *out, const struct rule_use *rules);

#endif
