# shellcheck shell=bash
# 1,000 RTP flows through a NAT. The time is that of the whole command, signalling included.

measure() {
    timed "$SIMCOLAB" replay --flow basic --calls 500 --rate 500 --hold 200 --strict --json out.json
    record simcolab "$(calculate "$(jq '.media | .delivered + .rtcp_delivered' out.json) / ${seconds:?}")"
    if have_ns3; then record ns3 "$("$BUILD/bench/ns3" packets 1000 5)"; fi
}

summarize() {
    compare '1,000 RTP flows through napt; ns-3' packets/s simcolab ns3 '>=' 100
}
