/* The offers and answers of one call (RFC 3264), as one user agent or B2BUA has seen them. */
#ifndef SIM_SIP_NEGOTIATION_H
#define SIM_SIP_NEGOTIATION_H

#include "sim/sip/script.h"

/* All zeroes is the state before the INVITE. A description with no line is one not yet seen. */
struct negotiation {
    bool revocable[2];    /* by party: its latest change is an offer that may yet be refused */
    uint8_t branch;       /* the callee that answered, or else spoke last */
    uint8_t last_speaker; /* enum party */
    bool confirmed, hung_up;
    struct description caller, callees[MOST_BRANCHES];
    struct description former[2]; /* by party: what its latest change replaced */
};

/* To the state before the INVITE, from any bytes. */
void negotiation_reset(struct negotiation *negotiation);

/* A hint that it is about to be used. */
void negotiation_fetch(const struct negotiation *negotiation);

/* `sdp` is the signal's description as it arrived, or NULL. */
void negotiation_take(struct negotiation *negotiation, const struct signal *signal,
                      const struct description *sdp);

/* The party's current description; for the callee, that of `branch`. */
static inline const struct description *negotiation_of(const struct negotiation *negotiation,
                                                       enum party party)
{
    return party == CALLER ? &negotiation->caller : &negotiation->callees[negotiation->branch];
}

/* Whether the party has announced that it receives there, and has not long moved away. */
bool negotiation_listens(const struct negotiation *negotiation, enum party party,
                         const struct endpoint *endpoint);

/* The line if it is there, not declined, and carried in datagrams; else NULL. */
static inline const struct media_line *description_active(const struct description *description,
                                                          size_t line)
{
    const struct media_line *media = line < description->count ? &description->lines[line] : NULL;
    return media && media->rtp.port && media->transport != MEDIA_OTHER ? media : NULL;
}

#endif
