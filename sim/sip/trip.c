/* Messages and packets on their way. A call uses its trips again, each with its buffer. */
#include <stdlib.h>

#include "sim/sip/call_parts.h"

void trips_add_spare(struct call *call)
{
    struct trip *trip = memory_resize(NULL, sizeof(*trip));
    memset(trip, 0, offsetof(struct trip, parsed));
    trip->next_of_call = call->trips;
    call->trips = call->spare_trips = trip;
}

void trip_read_sdp(struct trip *trip)
{
    bool describes = trip->bytes.size && sdp_parse(buffer_span(&trip->bytes), &trip->parsed);
    trip->sdp = describes ? &trip->parsed : NULL;
}

void trips_cancel(struct call *call)
{
    for (struct trip *trip = call->trips; trip; trip = trip->next_of_call) {
        timer_cancel(call->setting->scheduler, &trip->timer);
        if (trip->call)
            trip_free(trip);
    }
}

void trips_free(struct call *call)
{
    for (struct trip *trip = call->trips, *next = NULL; trip; trip = next) {
        next = trip->next_of_call;
        buffer_free(&trip->bytes);
        free(trip);
    }
}
