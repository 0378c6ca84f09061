#!/bin/bash
# Excuses, gaps in the evidence, and limits of local policy.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"

no_tcp=(rfc4540/8.3/enable --box napt --variant policy-bars-tcp --profile profile.xml)
gap='never seen to work: PER request for TCP'

test_each_report_begins_with_the_gap() {
    profile
    status 3 run "${no_tcp[@]}" --junit junit.xml --json out.json --html page.html
    grep -v '^$' out | grep -vE '^(pass|skip|ERROR) napt .*' | head -n 1 | grep -q "^$gap"
    has out 'hint +if this is local policy'
    valid_junit
    [[ $(xpath 'string(//testcase[1]/error/@message)') = "$gap"* ]]
    [ "$(xpath 'count(//error)')" = "$(xpath 'string(/testsuites/@errors)')" ]
    head -n 1 out.json | grep -q "\"gaps\": *\"$gap"
    holds '.suites[0].requirements["per-granted"] == "never seen to work"'
    has page.html "<title>Could not judge; $gap"
    has page.html "<strong>Could not judge; $gap"
    status 3 report out.json
    head -n 1 out | grep -q "^$gap"
}

test_a_declared_limit_is_skipped_and_stated() {
    profile '' '<limits refuses="tcp icmp"/>'
    status 0 run "${no_tcp[@]}" --strict --json out.json
    has out '^skip napt rfc4540/8.3/enable/tcp/in: the profile declares a limit of policy: tcp$'
    status 0 report out.json --html page.html
    has out 'declared limits of policy: tcp icmp'
    has page.html 'refused by declared policy.*tcp icmp'
}

test_a_profile_states_the_rights_of_the_monitor() {
    local reserves=(rfc4540/7.3/same-rights/monitor rfc4540/8.2.1/monitor --box napt)
    profile
    status 1 run "${reserves[@]}" --fault monitor-reserves --profile profile.xml
    status 0 run rfc4540/8.9/who-hears/monitor --box napt --profile profile.xml
    sed -i 's/role="monitor"/& sees-all="true"/' profile.xml
    status 1 run rfc4540/8.9/who-hears/monitor --box napt --profile profile.xml
    has out 'the monitor got no ARE'
    sed -i 's/sees-all/makes-rules/' profile.xml
    status 0 run rfc4540/8.2.1/monitor --box napt --fault monitor-reserves --profile profile.xml
    status 1 run rfc4540/8.5/monitor/delete --box napt --fault monitor-deletes --profile profile.xml
    profile 'sees-all="true"'
    status 2 run --box napt --profile profile.xml
    has err '"sees-all" is only for the role "monitor"'
}

test_a_pool_that_has_run_dry_during_the_run_is_a_leak() {
    local tcp=(rfc4540/8.3/enable/tcp rfc5189/2.3.5/tcp rfc5189/2.3.5/tcp-deleted
        rfc5189/2.3.5/tcp-state)
    profile '' '<tolerances release="0.001"/>'
    serve --box napt --fault tcp-ports-leak
    status 1 run "${tcp[@]}" --target "$target" --profile profile.xml
    has out 'lack of port numbers in each attempt.*resources-return'
}

test_a_limit_covers_no_transaction_and_no_fault() {
    for word in transaction deletion prs; do
        profile '' "<limits refuses=\"tcp $word\"/>"
        status 2 lint profile.xml
        cat out err >both
        has both "never a transaction; \"$word\" is not one of: tcp icmp"
    done
    profile '' '<limits refuses="tcp outbound bidirectional parity"/>'
    status 1 run rfc4540/8.3/enable --box napt --fault status-has-no-resources --profile profile.xml
    has out '^never seen to work: PRS request'
}

test_only_merged_shards_decide_on_a_gap() {
    local wildcards=(rfc5189/2.3.6/any-port rfc4540/8.7/list --box napt --variant policy-bars-wildcards)
    profile
    for shard in 1 2; do
        status 0 run "${wildcards[@]}" --profile profile.xml --shard $shard/2 --json $shard.json
    done
    status 3 report 1.json 2.json --junit junit.xml
    head -n 1 out | grep -q '^never seen to work: PER request with a port wildcard'
    [ "$(xpath 'count(//error)')" = 1 ]
}

test_an_excuse_meets_no_requirement() {
    status 1 run rfc4540/6/attribute-framing --box napt --fault ast-for-malformed --json out.json
    holds '.suites[0].requirements | .["attribute-check"] == "violated" and
        .["ast-needs-session"] == "not exercised" and .["ast-closes-connection"] == "not exercised"'
}

test_excuses_are_tested_on_a_real_target() {
    profile
    serve --box napt --fault status-has-no-resources
    status 1 run rfc4540/8.6/remaining rfc4540/8.2/reserve --quick --target "$target" --profile profile.xml
    has out 'PRS request on a reservation was answered with 0x0342 .* while a control request worked'
    holds_no_rule
    stop
}

run_tests
