# shellcheck shell=bash
# The event queue alone: each timer that fires starts itself again, up to 17 ms ahead.

measure() {
    record simcolab "$("$BUILD/bench/events" 100000 3000000)"
    if have_ns3; then record ns3 "$("$BUILD/bench/ns3" events 100000 3000000)"; fi
}

summarize() {
    compare 'Event queue, 100,000 timers; ns-3' events/s simcolab ns3 '>=' 8
}
