/* Finds the call that a datagram belongs to, by the endpoints that its SDP announced. */
#ifndef SIM_SIP_IMPORT_CALL_MEDIA_H
#define SIM_SIP_IMPORT_CALL_MEDIA_H

#include "sim/sip/import/seen_call.h"

/* All zeroes is empty. */
struct media_directory {
    struct hash_table endpoints;
};

void call_media_announce(struct media_directory *directory, struct seen_call *call,
                         const struct observation *seen, const struct description *description);

enum media_outcome { MEDIA_FOREIGN, MEDIA_REPEATED, MEDIA_RECORDED, MEDIA_OVER_LIMIT };

/* Sets `*call` unless the datagram is foreign. */
enum media_outcome call_media_record(struct media_directory *directory,
                                     const struct sighting *sighting, struct seen_call **call);

/* Withdraws the call's endpoints, and moves its packets to the script. */
void call_media_close(struct media_directory *directory, struct seen_call *call,
                      struct script *script);

#endif
