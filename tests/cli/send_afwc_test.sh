#!/bin/bash
# The agent for the shell, in AFWC.
# shellcheck disable=SC2016,SC2119 source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"

ends=(internal=10.0.0.2:5004 external=198.51.100.7:6000)

send() { status "$1" send --protocol afwc --target "$target" "${@:2}"; }

test_a_pinhole_outlives_the_command_that_made_it() {
    serve --protocol afwc --box napt
    send 0 open "${ends[@]}" range=2 lifetime=60 --json -
    lines 'length == 1 and (.[0] | .type == "Response" and .lifetime == 60
        and .info == [{status: "OKAY", code: "OK"}] and .outside == .mappings[0].outside
        and (.mappings | map(.internal.port)) == [5004, 5005])'
    id=$(jq -r .id out)
    profile
    send 1 close "$id" --profile profile.xml --role stranger
    send 1 delete "$id" 1/999 --json -
    lines ".[0].info | map([.id, .code]) == [[\"$id\", \"OK\"], [\"1/999\", \"BAD_PARAMETER\"]]"
    send 1 capabilities --profile profile.xml --role monitor
    has out '^ACCESS_NOT_ALLOWED'
    stop
}

test_extend_replaces_the_pinhole_and_keeps_its_mapping() {
    serve --protocol afwc --box napt
    send 0 --json - <<'END'
pinhole name=p selectors="udp 198.51.100.0/24 > 10.0.0.2:5004" tuples='udp 10.0.0.2:5004' # RTP
extend p lifetime=99999
open name=q internal=$p.internal+2 external=*
close q
END
    lines '.[1].id != .[0].id and .[1].outside == .[0].outside and .[2].internal.port == 5006
        and (.[1] | .lifetime == 3600 and (.info | length) == 1) and .[3].type == "Closed"'
    read -r first second < <(jq -rs '"\(.[0].id) \(.[1].id)"' out)
    send 1 close "$first"
    send 0 close "$second"
    send 0 open "${ends[@]}" lifetime=99999 --force
    has out 'WARNING DURATION_TOO_LONG'
    stop
}

test_the_responders_authorizations_are_checked() {
    serve --protocol afwc --box guarded
    send 0 capabilities --json -
    lines '.[0] | .capabilities == {firewall: true, nat: false, max_lifetime: 600}
        and (.authorizations.responder | length) == 3 and (.epoch | length) == 32'
    beyond=(internal=10.0.0.2:61000 external=198.51.100.7:1 protocol=tcp)
    send 1 --json - <<<"open name=p ${beyond[*]}"$'\nclose p\n'"open ${ends[*]}"
    lines 'map(.kind) == ["unsent", "unsent", "reply"]'
    has err 'line 1: not sent: the responder is not authorized'
    send 1 open "${beyond[@]}" --force
    has out '^ACCESS_NOT_ALLOWED'
    profile '' '<afwc><fw selectors="tcp 0.0.0.0 > 0.0.0.0"/></afwc>'
    send 1 open "${ends[@]}" --profile profile.xml
    has err 'the responder is not authorized'
    send 1 pinhole 'tuples=udp 10.0.0.2:1'
    has err 'does not announce NAT'
    stop
}

test_a_responder_without_fw_is_asked_for_nothing() {
    serve --protocol afwc --fault afwc-fw-ctl-for-fw
    send 1 open "${ends[@]}" --force
    has err 'not authorized to act as a firewall'
    lacks out Response
    stop
}

test_an_answer_that_cannot_be_relied_on_ends_it_with_3() {
    for case in 'offer-without-id|cannot be decoded' 'no-okay|neither grants nor refuses' \
        'ports-in-high-half|neither grants nor refuses' 'close-answers-first|does not confirm each'; do
        serve --protocol afwc --box napt --fault "afwc-${case%|*}"
        send 3 <<<"open name=a ${ends[*]}"$'\nopen name=b internal=10.0.0.2:1 external=*\nclose a b'
        has err "${case#*|}"
        stop
    done
}

test_mutual_tls() {
    certify ca
    certify box ca 'subjectAltName=IP:127.0.0.1'
    certify me ca
    echo '<box version="1" name="b"><capabilities firewall="true"/><agent name="me" certificate="me"/></box>' >box.xml
    serve --protocol afwc --box box.xml --tls-cert box.pem --tls-key box.key --tls-ca ca.pem
    send 0 --tls-ca ca.pem --tls-cert me.pem --tls-key me.key open 'internal=10.0.0.2:1' 'external=*'
    has out '^Response .*OKAY OK'
    stop
}

test_bad_arguments_are_found_before_connecting() {
    serve
    stop
    refuses send 2 <<END
watch|no notifications
reserve|no reservations
extend 7/1 lifetime=5|cannot extend
extend p lifetime=5|names a rule "p"
close|needs an ID/CONTEXT
close 7|is not ID/CONTEXT
pinhole|needs selectors=
pinhole selectors=udp|is not a selector
pinhole tuples=udp,10.0.0.2:1 duration=0|at least 1 s
pinhole tuples=udp,10.0.0.2:1 mangle=unknown|no key "mangle"
open internal=10.0.0.2:1 external=[2001:db8::1]:1|one IP version
END
}

run_tests
