#include "conformance/runner/patience.h"

#include <stdlib.h>

#define FULL_WAIT (15 * SECOND)
#define LONGEST_USUAL_WAIT (60 * SECOND)

static bool is_fixed(const struct patience *patience, enum wait_kind kind)
{
    return kind == WAIT_REPLY ? patience->profile->has_timeout
                              : patience->profile->has_notification_tolerance;
}

void patience_saw(struct patience *patience, enum wait_kind kind, sim_time delay)
{
    if (patience->learns)
        patience->slowest[kind] = MAX_OF(patience->slowest[kind], delay);
}

bool patience_has_missed(const struct patience *patience, struct wait wait)
{
    VECTOR_EACH (const struct wait, omitted, patience->omitted)
        if (omitted->kind == wait.kind && omitted->subject == wait.subject)
            return true;
    return false;
}

void patience_missed(struct patience *patience, struct wait wait)
{
    if (patience->learns && !patience_has_missed(patience, wait))
        *VECTOR_PUSH(patience->omitted) = wait;
}

/* A notification or close may wait in the same queue as a reply. */
static sim_time slowest(const struct patience *patience, enum wait_kind kind)
{
    return MAX_OF(patience->slowest[kind], patience->slowest[WAIT_REPLY]);
}

sim_time patience_usual(const struct patience *patience, enum wait_kind kind)
{
    const struct profile *profile = patience->profile;
    sim_time tolerance = kind == WAIT_REPLY ? profile->timeout : profile->tolerances.notification;
    if (is_fixed(patience, kind))
        return tolerance;
    return MAX_OF(tolerance, MIN_OF(2 * slowest(patience, kind), LONGEST_USUAL_WAIT));
}

/* A control request follows the short wait for a reply, and precedes that for a notification. */
sim_time patience_short(const struct patience *patience, enum wait_kind kind)
{
    static const sim_time least[] = {[WAIT_REPLY] = 100 * MILLISECOND,
                                     [WAIT_NOTIFICATION] = 100 * MILLISECOND,
                                     [WAIT_CLOSE] = 500 * MILLISECOND};
    /* A slow reply may have answered a late copy. The copies' own pace allows for a slow target. */
    bool paced = kind == WAIT_REPLY && patience->retransmits && !is_fixed(patience, kind);
    return MIN_OF(patience_usual(patience, kind),
                  MAX_OF(least[kind], paced ? 0 : 2 * slowest(patience, kind)));
}

sim_time patience_limit(const struct patience *patience, struct wait wait)
{
    sim_time usual = patience_usual(patience, wait.kind);
    if (patience_has_missed(patience, wait))
        return patience_short(patience, wait.kind);
    /* If that wait were longer, the rule's own expiry would explain the reply. */
    if (is_fixed(patience, wait.kind) || wait.subject == SUBJECT_EXPLANATION)
        return usual;
    VECTOR_EACH (const struct wait, omitted, patience->omitted)
        if (omitted->kind == wait.kind && omitted->subject != SUBJECT_EXPLANATION)
            return usual;
    return MAX_OF(FULL_WAIT, 2 * usual);
}

void patience_free(struct patience *patience)
{
    free(patience->omitted.items);
}
