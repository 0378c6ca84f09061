/*
 * All that a capture has shown of one Call-ID, at any hop. Its leg is the hop of the first INVITE:
 * what the sender of that INVITE sends and receives.
 */
#ifndef SIM_SIP_IMPORT_SEEN_CALL_H
#define SIM_SIP_IMPORT_SEEN_CALL_H

#include "sim/capture/capture.h"
#include "sim/core/hash.h"
#include "sim/core/list.h"
#include "sim/sip/import/message.h"
#include "sim/sip/script.h"

enum { MOST_CALL_MESSAGES = 8192, MOST_CALL_SDP_BYTES = 16 << 20, MOST_CALLER_TAGS = 16 };

enum call_phase {
    CALL_UNINVITED, /* its INVITE may yet come, out of order */
    CALL_UNSETTLED, /* unanswered, or hung up at another hop only */
    CALL_ESTABLISHED,
    CALL_ENDED,
    CALL_PHASE_COUNT
};

/* One message at one hop. */
struct observation {
    struct message message;
    sim_time time;
    struct endpoint source, destination;
    struct buffer sdp;
    uint64_t sdp_hash;
    uint8_t from; /* enum party; this and on_leg are known once the call is invited */
    bool on_leg;
    bool kept; /* for the script */
};

struct seen_call {
    struct hash_node by_id;
    struct list_node in_phase;
    enum call_phase phase;
    sim_time last_active;

    struct buffer id;
    uint64_t index;
    bool invited, answered;
    VECTOR(struct observation) observations; /* once invited, the INVITE is first */
    size_t sdp_bytes;
    /* A retry, or a B2BUA that keeps the Call-ID, may give the caller further tags. */
    uint64_t caller_tags[MOST_CALLER_TAGS];
    size_t caller_tag_count;
    int open_invites, dialogs, byes; /* on the leg */
    bool bye_elsewhere;

    struct call_media *media; /* NULL until there is SDP */
};

/*
 * Adds a message unless it is a retransmission. Returns the position of the first observation that
 * this has given a party; it is the count of observations if there is none. That one is this
 * message, and if it has SDP, `description` is what that says.
 */
size_t seen_call_observe(struct seen_call *call, const struct parsed_message *parsed,
                         const struct sighting *sighting, struct description *description,
                         struct omissions *omissions);
enum call_phase seen_call_current_phase(const struct seen_call *call);
void seen_call_free(struct seen_call *call);

/* Fills in the name, hosts and signals of an invited call, which is of no further use. */
void seen_call_write_script(struct seen_call *call, struct script *script);

static inline bool observation_asked_by_caller(const struct observation *seen)
{
    return (seen->from == CALLER) == (seen->message.status == 0);
}

static inline struct identity observation_callee(const struct observation *seen)
{
    return observation_asked_by_caller(seen) ? seen->message.to : seen->message.from;
}

/* The end of its hop that lies towards `party`. */
static inline const struct endpoint *observation_end(const struct observation *seen,
                                                     enum party party)
{
    return seen->from == party ? &seen->source : &seen->destination;
}

/* Whether both say the same in one dialog, at whatever hop. */
bool observation_repeats(const struct observation *a, const struct observation *b);

#endif
