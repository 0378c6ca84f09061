/* The slow and small devices that every protocol has as variants. */
#ifndef SIM_MIDCOM_FAULTS_CONDITION_VARIANTS_H
#define SIM_MIDCOM_FAULTS_CONDITION_VARIANTS_H

#include "sim/midcom/faults/conditions.h"
#include "sim/midcom/faults/hooks.h"

/* Rows for a table of variants. They do not depend on the kind of box, so the matrix uses one. */
#define CONDITION_VARIANTS(on)                                                                    \
    VARIANT("queue-20-ms", "All requests share one queue, at 20 ms each", .box = (on),            \
            CONDITIONS(.service_time = 20 * MILLISECOND)),                                        \
        VARIANT("queue-100-ms",                                                                   \
                "One queue at 100 ms a request, and a write is answered as a whole", .box = (on), \
                CONDITIONS(.service_time = 100 * MILLISECOND, .answers_together = true)),         \
        VARIANT("round-trip-600-ms", "A round trip takes 600 ms", .box = (on),                    \
                CONDITIONS(.round_trip = 600 * MILLISECOND)),                                     \
        VARIANT("round-trip-6-s", "A round trip takes 6 s", .box = (on),                          \
                CONDITIONS(.round_trip = 6 * SECOND)),                                            \
        VARIANT("stands-still-once", "After 300 replies, the box stands still for 8 s",           \
                .box = (on), CONDITIONS(.pause_after = 300, .pause = 8 * SECOND)),                \
        VARIANT("one-connection", "A second connection is not served until the first has ended",  \
                .box = (on), CONDITIONS(.connections = 1)),                                       \
        VARIANT("three-connections",                                                              \
                "A fourth connection is closed; a place is free 0.2 s after use", .box = (on),    \
                CONDITIONS(.connections = 3, .closes_surplus = true,                              \
                           .release_delay = 200 * MILLISECOND)),                                  \
        VARIANT("17-connections", "An 18th connection is closed", .box = (on),                    \
                CONDITIONS(.connections = 17, .closes_surplus = true)),                           \
        VARIANT("closes-late", "The box closes a connection 3 s after its last message",          \
                .box = (on), CONDITIONS(.close_delay = 3 * SECOND))

#endif
