# shellcheck shell=bash
# Requests and packets at a box with a million rules, against the same at 100,000.

measure() {
    local rules request packet
    for rules in 100000 1000000; do
        SIMCOLAB_DATA=$BUILD/data timed "$BUILD/bench/rules" $rules 10000 100000
        read -r request packet <out
        record request-$rules "$request"
        record packet-$rules "$packet"
        record bytes-$rules "$(calculate "${bytes:?} / ($rules + 10000)")"
    done
}

summarize() {
    compare 'A request at 1,000,000 rules; at 100,000' ns request-1000000 request-100000 '<=' 2
    compare 'A packet at 1,000,000 rules; at 100,000' ns packet-1000000 packet-100000 '<=' 2
    limit 'Resident memory for each of these rules' bytes bytes-1000000 '<=' 400
}
