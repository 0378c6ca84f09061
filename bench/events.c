/* Prints the events per second of the scheduler. bench/ns3.cc does the same work in ns-3. */
#include "bench/measure.h"
#include "sim/core/scheduler.h"

struct ticker {
    struct timer timer;
    uint32_t state;
};

static struct scheduler scheduler;
static size_t restarts_left;

static void tick(struct timer *timer)
{
    struct ticker *ticker = CONTAINER_OF(timer, struct ticker, timer);
    if (!restarts_left)
        return;
    restarts_left--;
    ticker->state = ticker->state * 1664525U + 1013904223U;
    timer_start(&scheduler, timer, scheduler.now + 1 + (ticker->state >> 8));
}

int main(int argc, char **argv)
{
    size_t pending = count_argument(argc, argv, 1, "PENDING RESTARTS");
    restarts_left = count_argument(argc, argv, 2, "PENDING RESTARTS");
    struct ticker *tickers = memory_new(pending * sizeof(*tickers));
    for (size_t i = 0; i < pending; i++) {
        tickers[i] = (struct ticker){.timer.fire = tick, .state = (uint32_t)i * 2654435761U};
        timer_start(&scheduler, &tickers[i].timer, (sim_time)i);
    }
    double events = 0;
    double start = seconds_now();
    while (scheduler_step(&scheduler))
        events++;
    printf("%.0f\n", events / (seconds_now() - start));
    scheduler_free(&scheduler);
    free(tickers);
    return 0;
}
