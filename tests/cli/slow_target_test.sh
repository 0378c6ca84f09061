#!/bin/bash
# Slow and small targets over TCP, and how a failure is shown.
# shellcheck disable=SC2016 source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"

test_a_target_with_one_connection_is_measured_and_passes() {
    serve --variant one-connection
    status 0 run rfc4540/3/many-sessions rfc4540/8.3/enable --target "$target" --json out.json
    has out '^skip .*many-sessions: needs a target that serves more than 1 connection at once'
    has out 'measured: .* 1 connection at once'
    holds '.suites[0].measured.connections == 1'
    status 0 report out.json
    has out 'measured: .* 1 connection at once'
    stop
}

test_a_target_that_is_slow_only_to_make_rules_is_not_taken_for_fast() {
    status 0 run rfc4540/8.7/list rfc4540/8.7/long-list --box napt --variant slow-to-enable
    has out '^skip .*long-list: would keep this target busy'
    has out '^pass .*8.7/list'
}

test_a_failure_names_its_request_and_hides_other_rules() {
    serve --fault tid-16-bits
    scenario '<table><row case="a"/><row case="b"/></table><open/><wait seconds="0.5"/>
        <pipeline repeat="30"><prr/></pipeline><wait seconds="0.5"/>
        <pipeline><prl tid="70000" expect="any"/></pipeline>'
    status 1 run s.xml --target "$target"
    has out '^  request  *0x0122 PRL request tid=70000'
    lacks out 'ARE notification'
    stop
}

test_one_cause_leads_and_one_table_ends() {
    status 1 run --box napt --box firewall --fault prr-unsupported --quick
    has out '^likely one cause: .*0x0340'
    has out '^ .* passed noted failed'
    has out '^in all  *[0-9]'
    lacks out '<[a-z]*> was'
}

run_tests
