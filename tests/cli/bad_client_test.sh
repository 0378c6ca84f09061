#!/bin/bash
# "serve" goes on answering a good agent, whatever its other clients do.
# shellcheck disable=SC2016,SC2154,SC2317 source=tests/cli/rogue.sh
. "$(dirname "$0")/rogue.sh"

# serve_box LIMITS [ARGS...], with no more than $descriptors of them.
serve_box() {
    box "$1" "${agents:-}"
    cap_memory 600
    start bash -c 'ulimit -n "$0" && exec "$@"' "${descriptors:-512}" \
        "$SIMCOLAB" serve --listen 127.0.0.1:0 --protocol "$protocol" --box box.xml "${@:2}"
}

bad_clients() { # MANNER COUNT: sets $clients. What they hear is in MANNER.out.
    "$ROGUE" client "$1" "$protocol" "$2" "$port" >"$1.out" &
    clients=$!
    echo "$clients" >>pids
    await grep -q ready "$1.out"
}

heard() { [ "$(grep -cE "$3" "$1.out")" -ge "$2" ]; } # MANNER COUNT PATTERN

holds_descriptors() { [ "$(find "/proc/$server/fd" -mindepth 1 | wc -l)" -le "$1" ]; }

good_agent_is_served() {
    status 0 run sanity --target "$target" --protocol "$protocol" --timeout 20 "$@"
}

certify() {
    openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=box \
        -keyout box.key -out box.pem 2>openssl.err
}

finish() {
    kill "$clients"
    stop
}

clients_that_never_read() {
    serve_box 'queued-output="3000000"'
    local idle
    idle=$(find "/proc/$server/fd" -mindepth 1 | wc -l)
    bad_clients deaf 4
    await heard deaf 1 closed
    good_agent_is_served
    # They go with their output still queued, and with requests unread.
    kill -9 "$clients"
    await holds_descriptors "$idle"
    stop
}

clients_that_flood() {
    serve_box ''
    bad_clients flood 2
    good_agent_is_served
    lacks flood.out closed
    finish
}

clients_that_never_authenticate() {
    serve_box 'unauthenticated="10"'
    bad_clients idle 50
    await heard idle 40 closed
    good_agent_is_served
    finish
}

clients_that_use_up_the_descriptors() {
    descriptors=64 serve_box '' --state state
    bad_clients idle 300
    good_agent_is_served
    finish
}

sessions_that_use_up_the_descriptors() {
    descriptors=64 serve_box ''
    bad_clients greet 100
    await heard greet 100 '^(positive|negative)'
    [ "$(grep -c ^positive greet.out)" = 35 ]
    has greet.out '^negative: .*resources'
    kill "$clients"
    wait "$clients"
    good_agent_is_served
    stop
}

clients_that_stall_tls() {
    certify
    descriptors=64 serve_box '' --tls-cert box.pem --tls-key box.key
    bad_clients stall-tls 100
    await heard stall-tls 60 closed
    good_agent_is_served --tls --insecure
    finish
}

only_a_session_outlasts_the_time_to_log_in() {
    serve_box 'login-timeout="0.5"'
    bad_clients greet 1
    local session=$clients
    bad_clients idle 3
    await heard idle 3 closed
    has greet.out '^positive'
    lacks greet.out 'closed|notification'
    kill "$session"
    finish
}

for_each_protocol clients_that_never_read clients_that_flood clients_that_never_authenticate \
    clients_that_use_up_the_descriptors sessions_that_use_up_the_descriptors \
    clients_that_stall_tls only_a_session_outlasts_the_time_to_log_in

test_a_session_that_is_never_authenticated_ends_with_ast() {
    protocol=simco3 agents='<agent name="a" secret="s"/>'
    serve_box 'login-timeout="0.5" unauthenticated="2"'
    bad_clients greet 5
    await heard greet 5 closed
    heard greet 2 '^notification: 0x0402 AST'
    finish
}

# Each write asks for 3 MB, so the server stops reading in the middle of it.
test_requests_that_were_held_back_are_answered() {
    protocol=simco3
    certify
    scenario '<open/><pipeline repeat="999"><per internal="$host:$i+1" external="$peer:2"/></pipeline>
        <pipeline repeat="64"><prl/><prl/><prl/><prl/><prl/><prl/></pipeline>'
    serve_box ''
    status 0 run s.xml --target "$target" --timeout 20
    stop
    serve_box '' --tls-cert box.pem --tls-key box.key
    status 0 run s.xml --target "$target" --timeout 20 --tls --insecure
    stop
}

test_a_rule_too_many_is_refused_for_lack_of_resources() {
    protocol=simco3
    serve_box 'rules="1"'
    status 0 send --target "$target" open internal=10.0.0.2:1 external=198.51.100.7:2
    status 1 send --target "$target" open internal=10.0.0.2:3 external=198.51.100.7:4
    has out 0x0342
    stop
}

test_senseless_limits_are_refused() {
    box 'unauthenticated="0"'
    status 2 lint box.xml
    has err 'box.xml:1: unauthenticated and login-timeout must be above 0'
    box 'queued-output="100"'
    status 2 lint box.xml
    has err 'queued-output must be at least 131072 bytes'
}

run_tests
