/* Time, on the virtual clock and the real one alike: nanoseconds since the run began. */
#ifndef SIM_CORE_CLOCK_H
#define SIM_CORE_CLOCK_H

#include <stdint.h>

typedef int64_t sim_time;

#define MICROSECOND INT64_C(1000)
#define MILLISECOND INT64_C(1000000)
#define SECOND INT64_C(1000000000)
#define LONGEST_WAIT (SECOND * 3600 * 24 * 366) /* so that sums of waits cannot overflow */
#define TIME_NEVER INT64_MAX

#endif
