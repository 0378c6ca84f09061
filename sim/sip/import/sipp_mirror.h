/* Writes the session description that matches another one, line for line (RFC 3264 6). */
#ifndef SIM_SIP_IMPORT_SIPP_MIRROR_H
#define SIM_SIP_IMPORT_SIPP_MIRROR_H

#include "sim/sip/script.h"

/* One party's descriptions. The version rises only when they change (RFC 3264 8). */
struct sipp_mirror {
    enum party party;
    unsigned version;
    struct buffer previous; /* the owner frees it */
};

/* Writes the answer to `model`, or the offer that `model` answers. */
void sipp_mirror_sdp(struct sipp_mirror *mirror, const char *model, bool is_offer,
                     struct buffer *out);

#endif
