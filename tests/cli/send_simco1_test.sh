#!/bin/bash
# The agent for the shell, in SIMCO/1.0.
# shellcheck disable=SC2016 source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"

ends=(internal=10.0.0.2:5004 external=198.51.100.7:6000)

send() { status "$1" send --protocol simco1 --target "$target" "${@:2}"; }

test_the_protocols_own_requests() {
    serve --protocol simco1 --box napt
    send 1 --json - <<'END'
capabilities
group name=g lifetime=200
resv name=r group=g internal=10.0.0.2:5004 range=2
bind r source=198.51.100.7:6000 destination=10.0.0.2:5004 lifetime=50
bind name=back group=g source=$r.internal destination=$r.external range=2
extend r lifetime=70
delete back
delete g
delete r
END
    lines 'map(.type) == ["222", "231", "241", "242", "242", "242", "243", "233", "430"]
        and (.[0].capabilities | .box == "NAPTFW" and .nat and .max_lifetime == 3600)
        and .[2].gid == .[1].gid and .[2].outside.range == 2 and .[3].outside == .[2].outside
        and .[3].bid == .[2].bid and .[4].outside.port == .[2].outside.port and .[5].lifetime == 70
        and .[6].bid == .[4].bid and .[8].kind == "refusal" and .[8].meaning == "no such group"'
    stop
}

test_a_binding_without_a_group_gets_its_own() {
    serve --protocol simco1 --box napt
    send 0 open "${ends[@]}" lifetime=60 --json -
    lines 'length == 1 and .[0].lifetime == 60'
    gid=$(jq -r .gid out) bid=$(jq -r .bid out)
    send 0 bind "$bid" "gid=$gid" source=198.51.100.7:6000 destination=10.0.0.2:5004 lifetime=30
    has out "^242 3 $gid $bid UDP 1 0 0 203.0.113.64 [0-9]+ 30 \(bound\)$"
    send 0 delete "gid=$gid"
    send 1 extend "gid=$gid" lifetime=5
    send 1 --json - <<END
reserve name=r internal=10.0.0.2:5004 lifetime=10
enable r ${ends[*]} direction=out lifetime=100
extend r lifetime=500
delete r
group gid=\$r.gid
END
    lines 'map(.lifetime) == [10, 100, 500, null, null] and map(.type)[3:] == ["243", "430"]'
    # Once it is shared, the group is neither removed nor shortened.
    send 0 <<END
open name=a ${ends[*]}
open name=b group=a internal=10.0.0.2:5006 external=198.51.100.7:6002
delete a
extend b lifetime=10
END
    stop
}

test_a_refused_binding_leaves_no_group() {
    echo '<box version="1" name="b"><capabilities firewall="true"/><limits rules="1"/></box>' >box.xml
    serve --protocol simco1 --box box.xml
    send 1 --json - <<<$'bind source=10.0.0.2:1 destination=10.0.0.3:1\ngroup\ngroup'
    lines 'map(.type) == ["442", "231", "431"]'
    stop
}

test_bad_arguments_are_found_before_connecting() {
    serve
    stop
    refuses send 2 <<END
delete 7|give gid=N
delete|needs gid=N
list|cannot list
close|opened and closed without
prr|needs --protocol simco3
resv|needs internal=
bind source=*|needs destination=
bind 7 source=* destination=*|needs gid=
open ${ends[*]} direction=both|two bindings
open ${ends[*]} range=65000|passes port 65535
open ${ends[*]} range=0|at least 1
open internal=10.0.0.0/24:1 external=*|no prefixes
open internal=x external=*|internal="x" is not an endpoint
group rid=3|no key "rid"
group 7x|not a number
END
}

test_wildcards_that_the_222_denies_are_sent_only_by_force() {
    serve --protocol simco1 --box strict
    send 1 open internal=10.0.0.2:1 'external=198.51.100.7:*'
    has err 'does not announce port wildcards'
    send 1 open internal=10.0.0.2:1 external=0.0.0.0/0:1
    has err 'does not announce address wildcards'
    lacks out .
    send 1 open internal=10.0.0.2:1 external=0.0.0.0/0:1 --force
    has out '^442 '
    stop
}

test_tls_and_authentication() {
    serve_tls --protocol simco1 --box secure
    profile 'secret="example secret of the ROLE"'
    send 0 --tls-ca ca.pem --profile profile.xml --role stranger group
    send 1 --tls-ca ca.pem group
    has out '^421 '
    has err 'token or secret'
    stop
}

test_a_watch_sees_the_end_of_a_binding_and_of_the_session() {
    serve --protocol simco1 --box napt
    printf 'open %s lifetime=1\nwatch\n' "${ends[*]}" >script
    send 0 --json - <script &
    await grep -qs '"540"' out
    kill -USR1 "$server"
    wait $!
    lines '.[1].bid == .[0].bid and (.[-1] | .type == "520" and .kind == "notification" and has("text"))'
    stop
}

test_odd_and_broken_middleboxes() {
    for variant in 220-ok lower-case; do
        serve --protocol simco1 --box napt --variant simco1-$variant
        send 0 <<<"open name=r ${ends[*]}"$'\ndelete r'
        lacks err .
        stop
    done
    serve --protocol simco1 --box napt --fault simco1-resv-is-242
    send 3 reserve internal=10.0.0.2:5004
    has err 'does not fit the request: 242 '
    stop
}

run_tests
