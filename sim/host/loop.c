#include "sim/host/loop.h"

#include <event2/event.h>
#include <openssl/rand.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "sim/core/text.h"

sim_time host_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * SECOND + now.tv_nsec;
}

void host_loop_sync(struct host_loop *loop)
{
    loop->scheduler.now = host_now() - loop->origin;
}

static void on_alarm(evutil_socket_t unused, short what, void *context)
{
    (void)unused;
    (void)what;
    ((struct host_loop *)context)->alarm_time = TIME_NEVER;
}

static void on_signal(evutil_socket_t number, short what, void *context)
{
    struct host_loop *loop = context;
    (void)what;
    if (number == SIGUSR1)
        loop->prodded = true;
    else
        loop->interruptions++;
}

bool host_loop_init(struct host_loop *loop)
{
    static const int handled[] = {SIGINT, SIGTERM, SIGUSR1};
    *loop = (struct host_loop){.origin = host_now(), .alarm_time = TIME_NEVER};
    struct event_config *config = event_config_new();
    if (!config)
        return false;
    event_config_set_flag(config, EVENT_BASE_FLAG_PRECISE_TIMER | EVENT_BASE_FLAG_NOLOCK);
    loop->base = event_base_new_with_config(config);
    event_config_free(config);
    if (!loop->base)
        return false;
    loop->alarm = evtimer_new(loop->base, on_alarm, loop);
    for (size_t i = 0; i < COUNT_OF(handled); i++) {
        loop->signals[i] = evsignal_new(loop->base, handled[i], on_signal, loop);
        evsignal_add(loop->signals[i], NULL);
    }
    signal(SIGPIPE, SIG_IGN);
    return true;
}

void host_loop_free(struct host_loop *loop)
{
    event_free(loop->alarm);
    for (size_t i = 0; i < COUNT_OF(loop->signals); i++)
        event_free(loop->signals[i]);
    event_base_free(loop->base);
    scheduler_free(&loop->scheduler);
}

static void set_alarm(struct host_loop *loop)
{
    sim_time due = scheduler_next(&loop->scheduler);
    if (due >= loop->alarm_time)
        return;
    sim_time wait = MAX_OF(due - loop->scheduler.now, 0) + MICROSECOND;
    loop->alarm_time = due;
    evtimer_add(loop->alarm, (&(struct timeval){wait / SECOND, wait % SECOND / MICROSECOND}));
}

void host_loop_step(struct host_loop *loop)
{
    host_loop_sync(loop);
    /*
     * Only timers that were due before the sockets were polled may fire. However long the process
     * is then kept from running, no time-out overtakes input that came in time.
     */
    sim_time polled = loop->scheduler.now;
    bool overdue = scheduler_next(&loop->scheduler) <= polled;
    if (!overdue)
        set_alarm(loop);
    event_base_loop(loop->base, overdue ? EVLOOP_ONCE | EVLOOP_NONBLOCK : EVLOOP_ONCE);
    host_loop_sync(loop);
    scheduler_run_until(&loop->scheduler, polled);
}

void host_loop_poll(struct host_loop *loop)
{
    event_base_loop(loop->base, EVLOOP_ONCE | EVLOOP_NONBLOCK);
}

void host_date(char *text, size_t size)
{
    const char *fixed = getenv("SOURCE_DATE_EPOCH");
    uint64_t seconds = 0;
    time_t now =
        fixed && text_to_number(fixed, UINT32_MAX, &seconds) ? (time_t)seconds : time(NULL);
    struct tm parts;
    strftime(text, size, "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&now, &parts));
}

void host_random(uint8_t *bytes, size_t size)
{
    if (RAND_bytes(bytes, (int)size) != 1) {
        fputs("simcolab: the system gives no random numbers\n", stderr);
        _Exit(3);
    }
}
