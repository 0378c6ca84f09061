/*
 * How long a run waits for the target. No specification limits the time for a reply, a notification
 * or a close, so each wait has three lengths:
 *
 *   usual   The profile's tolerance, or twice the slowest that the target has been. A wait that
 *           passes it is overdue: no scenario starts meanwhile, so the target gets idle.
 *   full    At least 15 s. Only then is the first omission of each kind a violation.
 *   short   For an omission that the run has proved already, and need not prove again.
 *
 * A tolerance that the user has set is never exceeded.
 */
#ifndef CONFORMANCE_RUNNER_PATIENCE_H
#define CONFORMANCE_RUNNER_PATIENCE_H

#include "conformance/config/profile.h"

/* A reply that takes less does not hold up a call. */
#define FAST (15 * MILLISECOND)

enum wait_kind { WAIT_REPLY, WAIT_NOTIFICATION, WAIT_CLOSE, WAIT_KIND_COUNT };

/* What is waited for. The subject of a reply is the type of its request, or one of these. */
enum { SUBJECT_PIPELINED = 1 << 16, SUBJECT_EXPLANATION };
struct wait {
    enum wait_kind kind;
    unsigned subject;
};

/* Set `profile`, `learns` and `retransmits`; the rest starts at 0. */
struct patience {
    const struct profile *profile;
    bool learns; /* false where each scenario has a new box, and must not depend on the others */
    bool retransmits; /* requests are datagrams, and silence counts only after many copies */
    sim_time slowest[WAIT_KIND_COUNT];
    sim_time last_reply;   /* on any connection */
    sim_time last_hold_up; /* the latest reply that took over a second longer than is normal */
    sim_time busy_until;   /* when the target should have worked through the run's pipelines */
    VECTOR(struct wait) omitted;
};

/* Records that something came after that delay. */
void patience_saw(struct patience *patience, enum wait_kind kind, sim_time delay);
/* Records that something never came. */
void patience_missed(struct patience *patience, struct wait wait);
bool patience_has_missed(const struct patience *patience, struct wait wait);

sim_time patience_usual(const struct patience *patience, enum wait_kind kind);
sim_time patience_short(const struct patience *patience, enum wait_kind kind);
/* The length that applies now: full, usual once its kind was missed, short once it was itself. */
sim_time patience_limit(const struct patience *patience, struct wait wait);

void patience_free(struct patience *patience);

#endif
