/* Scripts by number, in unlinked temporary files. Even the index is on disk. */
#ifndef SIM_SIP_IMPORT_SPOOL_H
#define SIM_SIP_IMPORT_SPOOL_H

#include <stdio.h>

#include "sim/sip/script.h"

struct spool {
    FILE *scripts, *index;
    int failure; /* the errno of the first store that failed */
};

bool spool_open(struct spool *spool, struct buffer *error);
void spool_close(struct spool *spool);

/* In any order, but before the first load. A failure shows in spool_flush(). */
void spool_store(struct spool *spool, uint64_t number, const struct script *script);
bool spool_flush(struct spool *spool, struct buffer *error);
bool spool_load(struct spool *spool, uint64_t number, struct script *script, struct buffer *error);

#endif
