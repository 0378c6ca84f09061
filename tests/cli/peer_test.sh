#!/bin/bash
# Runs against an independent SIMCO 3.0 server. $PEERS is the folder that holds it and its profile.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"

peer() { start python3 "${PEERS:?}/simco3_peer.py" --port 0 "$@"; }

passes() { # PROFILE ARGS...
    cp "$1" profile.xml
    status 0 run --target "$target" --junit junit.xml --profile profile.xml "${@:2}"
    valid_junit
    holds_no_rule
    stop
}

test_each_box_with_its_profile() {
    for box in firewall twice-nat; do
        peer --box $box
        passes "$PEERS/profile.xml" "${quickest[@]}"
    done
}

test_the_generated_sequences_on_its_twice_nat() {
    peer --box twice-nat
    passes "$PEERS/profile.xml" rfc4540/sequences
}

test_the_whole_suite_with_a_token() {
    peer --box napt --token sesame
    sed 's/<agent /&token="sesame" /' "$PEERS/profile.xml" >token.xml
    passes token.xml
    lacks junit.xml sesame
}

test_the_fuzzer_finds_nothing_on_its_firewall() {
    peer --box firewall
    cp "$PEERS/profile.xml" profile.xml
    status 0 fuzz --target "$target" --profile profile.xml --transactions 1000
    holds_no_rule
    stop
}

test_without_a_profile() {
    peer --box napt
    status 0 run --target "$target" "${quickest[@]}"
    stop
}

test_calls_get_media_both_ways() {
    for box in firewall napt twice-nat; do
        peer --box $box
        for strategy in fallback reserve; do
            status 0 replay --target "$target" --flow re-invite --strategy $strategy --speed 20 --json out.json
            holds '.per_call[0].heard == "both" and .rules.leaked == 0'
        done
        stop
    done
}

test_simco1_on_both_boxes() {
    for box in firewall napt; do
        start python3 "${PEERS:?}/simco1_peer.py" --port 0 --box $box
        status 0 run --protocol simco1 --target "$target" --quick --strict
        status 0 replay --protocol simco1 --target "$target" --flow re-invite --speed 20 --json out.json
        holds '.per_call[0].heard == "both"'
        status 0 fuzz --protocol simco1 --target "$target" --transactions 150
        status 0 send --protocol simco1 --target "$target" --json - <<END
reserve name=r internal=10.0.0.2:5004
enable r internal=10.0.0.2:5004 external=198.51.100.7:6000
extend r lifetime=200
delete r
END
        lines 'map(.type) == ["241", "242", "242", "243"] and .[2].lifetime > 100'
        stop
    done
}

test_the_lab_sees_that_it_forwards_nothing() {
    needs_namespaces
    status 3 lab rfc5189/2.3.5 -- "${PEERS:?}/simco3_peer.py" --port 7626
    has out 'no packet crosses the target in either direction'
    has out 'net.ipv4.ip_forward = 0'
}

run_tests
