#!/bin/bash
# The agent for the shell, against the reference middlebox.
# shellcheck disable=SC2016 source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"

ends=(internal=10.0.0.2:5004 external=198.51.100.7:6000)

send() { status "$1" send --target "$target" "${@:2}"; }

# converse ARGS...: in the background as $agent, reading descriptor 3, once its session stands.
converse() {
    rm -f input heard
    mkfifo input
    "$SIMCOLAB" send --target "$target" "$@" <input >heard 2>complaints &
    agent=$!
    echo "$agent" >>pids
    exec 3>input
    echo capabilities >&3
    await grep -qs 'SE reply' heard
}

ended() { # STATUS
    local got=0
    wait "$agent" || got=$?
    [ "$got" = "$1" ] || { echo "status $got, not $1" && cat complaints && false; }
}

test_a_rule_outlives_the_command_that_made_it() {
    serve --box napt
    send 0 per "${ends[@]}" direction=both lifetime=60 --json -
    lines 'length == 1 and (.[0] | .kind == "reply" and .type == "0x0212" and .lifetime == 60)'
    pid=$(jq .pid out)
    outside=$(jq -r '.outside | "\(.address):\(.port)"' out)
    send 0 list
    has out "pids=$pid$"
    send 0 extend "$pid" lifetime=500
    has out 'PLC reply.* lifetime=500'
    send 0 show "$pid" --json shown.json
    has out "direction=both.*outside=\(udp $outside\)"
    mv shown.json out
    lines '.[0] | .direction == "both" and .owner == "agent@127.0.0.1" and .internal == {location: "internal",
        protocol: "udp", ip: "ipv4", prefix_length: 32, address: "10.0.0.2", port: 5004, range: 1}'
    send 0 delete "$pid"
    send 1 prs "pid=$pid"
    has out '^0x0343 no such rule'
    send 0 prl --json -
    lines '.[0].pids == []'
    stop
}

test_later_lines_use_earlier_rules() {
    serve --box twice-nat
    printf '\xef\xbb\xbf# A call\r\n\r\n%s\r\n%s\n%s\n%s\n%s' 'reserve name=r range=2 parity=even # RTP' \
        "enable rule=r ${ends[*]} range=2" \
        'open name=s group=r internal="$r.internal+2" external=$r.external+2' 'show s' 'delete r' >script
    send 0 --json - <script
    lines 'map(.line) == [3, 4, 5, 6, 7] and (map(.tid) | unique | length) == 5 and .[0].name == "r"
        and .[0].outside.port % 2 == 0 and .[1].pid == .[0].pid and .[1].inside == .[0].inside
        and .[3].gid == .[0].gid and .[3].internal.port == 5006 and .[4].meaning == "PRD reply"'
    stop
}

test_a_refusal_lets_a_script_go_on_and_a_mistake_stops_it() {
    serve --box napt
    send 1 --json - <<<$'reserve name=r\nreserve name=r gid=999\ndelete r\nlist'
    lines 'map(.kind) == ["reply", "refusal", "unsent", "reply"] and .[3].pids == [.[0].pid]'
    has err 'line 3: not sent: the rule "r" was not granted'
    send 2 <<<$'list\n\nshow 1 pdi=3\nreserve'
    has err 'line 3: show has no key "pdi".*"pid"'
    lacks out 'PRR reply'
    send 2 <<<$'\e[2Jlist'
    has err 'line 1: there is no verb "\\x1[bB]'
    send 2 </dev/zero
    has err 'line 1: .*NUL'
    printf '%5000s' x >script
    send 2 <script
    has err 'longer than 4096'
    send 2 <.
    send 2 <&-
    send 0 </dev/null
    stop
}

test_bad_arguments_are_found_before_connecting() {
    serve
    stop
    refuses send 2 <<END
bind|needs --protocol simco1
resreve|nearest valid name is "reserve"
open ${ends[*]} lifetme=3|nearest valid name is "lifetime"
open ${ends[*]} tid=3|no key "tid"
open ${ends[*]} direction=7|in, out or both
open ${ends[*]} parity=odd|any or same
open ${ends[*]} range=65000|passes port 65535
open internal=10.0.0.0/33:1 external=*|prefix is longer
open internal=10.0.0.256:1 external=*|is not an endpoint
open internal=10.0.0.2:1|needs external=
reserve range=0|at least 1
reserve range=1 range=2|given twice
reserve name=7|is not a letter
extend 7|needs lifetime=
delete|needs a PID
delete 7 8|is not KEY=VALUE
delete 7 lifetime=5|no key "lifetime"
show rule=r|names a rule "r"
show 4294967296|whole number
watch events=0|above 0
list --role admin|needs a --profile
list --role boss|none of: owner
list --json missing/out.json|cannot write
END
    status 2 send list
    has err 'needs --target'
    profile
    send 2 list --profile profile.xml --json profile.xml
    has profile.xml '<agent'
    send 3 list --json -
    has err 'cannot connect'
    lacks out .
}

test_what_is_not_announced_is_sent_only_by_force() {
    serve --box strict
    for case in 'internal address|internal=10.0.0.0/24:1 external=198.51.100.7:1' \
        'external address|internal=10.0.0.2:1 external=198.51.100.0/24:1' \
        'port wildcards|internal=10.0.0.2:1 external=198.51.100.7:*'; do
        send 1 <<<"open ${case#*|}"
        has err "does not announce ${case%|*}"
        lacks out .
        send 1 --force <<<"open ${case#*|}"
        has out '^0x034C'
    done
    send 1 reserve inside-ip=ipv6
    has err 'does not announce internal IPv6'
    stop
    serve --box nat
    profile '' "<target address=\"$target\"/>"
    status 1 send --profile profile.xml --role admin disable "${ends[@]}"
    has err 'does not announce disable rules'
    status 1 send --profile profile.xml --role admin disable "${ends[@]}" --force
    has out '^0x0340'
    send 0 capabilities --json -
    lines '.[0].capabilities | .nat and .pdr == false and .max_lifetime == 3600'
    stop
}

test_roles_long_lists_and_a_lone_star() {
    serve --box firewall
    profile
    send 0 --profile profile.xml --role admin disable 'internal=[fd00:1::2]:80' 'external=*'
    has out 'PDR reply'
    send 1 --profile profile.xml --role monitor reserve
    send 1 --profile profile.xml --role denied list
    has out '^0x0324'
    send 0 < <(seq -f 'open internal=10.0.0.2:%g external=198.51.100.7:1' 40 && echo list)
    has out 'pids=([0-9]+,){39}[0-9]+$'
    stop
}

test_tls_and_authentication() {
    openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=box \
        -addext subjectAltName=IP:127.0.0.1 -keyout box.key -out box.pem 2>openssl.err
    serve --box secure --tls-cert box.pem --tls-key box.key
    profile 'secret="example secret of the ROLE"'
    send 0 --tls-ca box.pem --profile profile.xml --role stranger <<<$'reserve name=r\nshow r'
    has out 'owner="stranger"'
    send 1 --tls-ca box.pem list
    has out '^0x0323'
    has err 'token or secret'
    send 3 --tls list
    has err 'certificate'
    stop
}

test_notifications_are_shown_between_lines_and_in_a_watch() {
    serve --box napt
    converse --json -
    send 0 reserve lifetime=77
    await grep -q '"0x0403".*"lifetime":77' heard
    echo 'watch events=1' >&3
    send 0 reserve lifetime=78
    await grep -q '"lifetime":78' heard
    exec 3>&-
    ended 0
    send 0 --json - <<<$'reserve lifetime=1\nwatch events=1\nwatch seconds=0.01'
    lines 'length == 2 and .[1].kind == "notification" and .[1].pid == .[0].pid and .[1].lifetime == 0'
    send 3 list --json /dev/full
    has err 'cannot write the output'
    stop
}

test_a_watch_ends_well_by_signal_or_ast_and_badly_by_loss() {
    serve --box napt
    printf 'capabilities\nwatch\n' >script
    for ending in agent:TERM:0 server:USR1:0 server:KILL:3; do
        IFS=: read -r who signal wanted <<<"$ending"
        rm -f heard
        "$SIMCOLAB" send --target "$target" <script >heard 2>complaints &
        agent=$!
        echo "$agent" >>pids
        await grep -qs 'SE reply' heard
        send 0 reserve
        await grep -q 'ARE notification' heard
        kill "-$signal" "${!who}"
        ended "$wanted"
    done
    has complaints 'connection was lost'
    : >pids
}

test_ast_ends_a_session_that_waits_for_input() {
    serve --box napt
    converse
    kill -USR1 "$server"
    ended 3
    has heard '^0x0402 AST'
    has complaints 'ended the session with AST'
    stop
}

test_odd_but_legal_middleboxes() {
    for variant in writes-octet-by-octet odd-owner-names; do
        serve --box napt --variant $variant
        send 0 --json - <<<$'reserve name=r\nshow r\ndelete r'
        lines 'map(.type) == ["0x0211", "0x0221", "0x0216"] and (.[1].owner | test("[[:cntrl:]]") | not)'
        stop
    done
}

test_broken_middleboxes_end_it_with_3() {
    for case in 'unknown-group-unanswered|no reply within' 'prr-reply-lacks-gid|cannot be decoded' \
        'little-endian-tid|another TID'; do
        serve --box napt --fault "${case%|*}"
        send 3 --timeout 1 <<<$'reserve\nreserve gid=999'
        has err "${case#*|}"
        stop
    done
}

test_a_target_of_another_protocol_is_recognised() {
    for spoken in simco3 simco1 afwc; do
        serve --protocol $spoken
        for tried in simco3 simco1 afwc; do
            [ $tried != $spoken ] || continue
            send 3 --protocol $tried --timeout 0.5 capabilities
            has err "use --protocol $spoken$"
        done
        stop
    done
}

# This box ends an agent's rules when it gets ST, and only then.
test_the_session_is_ended_with_st() {
    serve --box napt --fault st-ends-rules
    send 0 reserve
    lacks err .
    send 0 list
    has out 'pids=$'
    stop
}

run_tests
