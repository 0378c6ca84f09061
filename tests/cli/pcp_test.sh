#!/bin/bash
# The PCP suite from the command line: in virtual time, and over UDP on loopback.
# shellcheck disable=SC2016 source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"

on_target() { # STATUS ARGS...
    status "$1" run --protocol pcp --target "$target" "${@:2}"
}

test_the_built_in_boxes_meet_every_observable_requirement() {
    status 0 run pcp --strict --json out.json --junit junit.xml
    has out '^pcp-carrier-nat .* ([0-9]+)/\1 '
    has out '^skip pcp-ipv6-firewall pcp/13.1/mapping: needs a target with THIRD_PARTY'
    lacks out 'could not be removed'
    valid_junit
}

test_one_host_is_enough_and_no_mapping_is_left() {
    echo '<box version="1" name="small"><capabilities nat="true" port-translation="true"/>
          <pool addresses="192.0.2.1"/><limits rules="24"/></box>' >box.xml
    serve --protocol pcp --box box.xml
    on_target 0 --strict --jobs 4 pcp/7.3/error pcp/11.3 pcp/13 pcp/15.1/{delete,missing,wildcard} \
        --exclude pcp/11.3/map-after-peer --exclude pcp/11.3/suggestion-after-peer --exclude pcp/13.2/outbound
    has out '^skip target pcp/11.3/two-hosts: needs inside hosts of its own'
    has out '^pass target pcp/11.3/wrong-nonce/renew/udp'
    # Only a box that holds nothing has room for all of these.
    scenario '<open/><pipeline repeat="12"><map port="$port+$i"/><map protocol="tcp" port="$port+$i"/></pipeline>' 'protocol="pcp"'
    on_target 0 s.xml --strict
    stop
}

test_other_mappings_of_the_machine_are_spared() {
    serve --protocol pcp
    scenario '<table><row case="port" port="5004"/><row case="all" port="0"/>
              <row case="host" options="third-party=192.0.2.9"/><row case="nat-pmp" version="0"/></table>
              <open/><map port="{port}" options="{options}" version="{version}" lifetime="0" expect="any"/>' 'protocol="pcp"'
    on_target 3 s.xml
    [ "$(grep -c "^skip .*not the scenario's own" out)" = 4 ]
    stop
}

test_a_server_of_nat_pmp_is_named() {
    start python3 "$tests/cli/nat_pmp.py"
    on_target 3
    has out '^ERROR target sanity/first: the target speaks only NAT-PMP'
    lacks out '^FAIL'
}

test_a_closed_port_is_an_error_that_names_udp() {
    serve --protocol pcp
    stop
    on_target 3
    has out '^ERROR target sanity/first: cannot reach .* by UDP: Connection refused'
}

test_a_scenario_can_be_generated() {
    scenario '' 'protocol="pcp" generated="true"'
    status 0 run s.xml --box carrier-nat --verbose
    has out '^pass pcp-carrier-nat mine/one'
    has out ' -> PEER request'
}

test_what_pcp_lacks_is_bad_input() {
    status 2 run --protocol pcp --target 127.0.0.1:9 --tls
    has err 'PCP runs over UDP'
    refuses step <<'END'
<closed/>|PCP has no connections
<map options="fast"/>|the option "fast" is not
<peer/>|needs the attribute "remote"
<map size="0"/>|a datagram has from 1
<open role="stranger"/>|needs "inside-hosts"
END
}

step() {
    scenario "<open/>$*" 'protocol="pcp"'
    status 2 lint s.xml
    cat out >>err
}

# The ports of answered requests are closed before the responses to their last copies come.
test_a_late_copy_of_a_request_may_prolong_its_mapping() {
    cat >late.xml <<'EOF'
<scenario version="1" protocol="pcp" id="mine/late" title="Late copies" needs="inside-hosts">
  <open/>
  <pipeline repeat="65"><map port="$port+$i" lifetime="30"/></pipeline>
  <wait seconds="22"/>
  <map nonce="other" expect="any"/>
</scenario>
EOF
    status 0 run late.xml --protocol pcp --box carrier-nat --variant pcp-round-trip-6-s
    has out '^pass .*mine/late'
}

run_tests
