/* Messages and packets on their way. A call uses its trips again, each with its buffer. */
#include <stdlib.h>

#include "sim/sip/call_parts.h"

struct trip *trip_new(struct call *call, enum party from, void (*arrive)(struct timer *timer))
{
    struct trip *trip = LIST_ITEM(call->spare_trips.last, struct trip, of_call);
    if (trip)
        list_remove(&call->spare_trips, &trip->of_call);
    else
        trip = memory_new(sizeof(*trip));
    trip->timer.fire = arrive;
    trip->call = call;
    trip->from = from;
    trip->stop = SENDER;
    trip->since = call_now(call);
    list_append(&call->trips, &trip->of_call);
    return trip;
}

void trip_free(struct trip *trip)
{
    struct call *call = trip->call;
    if (timer_is_pending(&trip->timer))
        timer_cancel(call->setting->scheduler, &trip->timer);
    list_remove(&call->trips, &trip->of_call);
    list_append(&call->spare_trips, &trip->of_call);
    call_check(call);
}

void trip_read_sdp(struct trip *trip)
{
    bool describes = trip->bytes.size && sdp_parse(buffer_span(&trip->bytes), &trip->parsed);
    trip->sdp = describes ? &trip->parsed : NULL;
}

void trip_cross_network(struct trip *trip)
{
    const struct call *call = trip->call;
    timer_start_common(call->setting->scheduler, &trip->timer,
                       call_scaled(call, call->setting->network_delay));
}

void trips_free_spare(struct call *call)
{
    LIST_EACH (struct trip, trip, call->spare_trips, of_call) {
        buffer_free(&trip->bytes);
        free(trip);
    }
}
