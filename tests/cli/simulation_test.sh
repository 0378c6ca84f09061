#!/bin/bash
# Runs in virtual time, and what they print and write.
# shellcheck disable=SC2016 source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"

test_the_suite_passes_on_all_five_boxes_without_a_note() {
    status 0 run --protocol simco3 --strict --junit junit.xml
    valid_junit
    [ "$(xpath 'count(/testsuites/testsuite)')" = 5 ]
    [ "$(xpath 'count(//testsuite/testsuite)')" = 0 ]
    has out '^pass nat-pt rfc5189/4.2/sip-call/reservation \(simulated packets\) \(groups by PRL'
    has junit.xml 'classname="napt.rfc4540.8_3_1" name="rfc4540/8.3.1/two-defects"'
    [ -z "$(grep -o '<testcase classname="[^"]*" name="[^"]*"' junit.xml | sort | uniq -d)" ]
    [ "$(xpath 'count(//skipped[@message="" or .=""])')" = 0 ]
    lacks out $'\e|\r'
}

test_a_seed_gives_one_transcript_whatever_else_runs() {
    status 0 run rfc4540/8.4 rfc5189/4 --verbose --seed 7 --junit first.xml
    mv out first
    status 0 run rfc4540/8.4 rfc5189/4 --verbose --seed 7 --junit second.xml
    cmp first out
    cmp first.xml second.xml
    status 0 run rfc4540/8.4 rfc5189/4 --verbose --seed 8
    ! cmp -s first out || false
    status 0 run rfc5189/4.1 --box napt --verbose --seed 7
    same_matches first out -A30 '^pass napt rfc5189/4.1'
}

test_a_failure_explains_itself_and_its_command_reruns_it() {
    status 1 run rfc4540/8.5/foreign-rule --box napt --fault stranger-changes --junit junit.xml
    valid_junit
    has out 'foreign-rule.xml:[0-9]+: the PLC request was answered with 0x0215'
    has out '^  requirement RFC 4540 8.4.1, 8.5, 8.6.*\(rule-access\)'
    has out '^  acceptable  0x0345 '
    has out '^              0x0351 .*ruling 13'
    has out '^  instead     0x0215 PLC reply tid=[0-9]+ lifetime=20'
    has out '^  in hex      02150008 [0-9a-f]{8} 00070004 00000014'
    has out 'stranger -> 0x0115 PLC request'
    has out '^  also in     napt rfc4540/8.5/foreign-rule/'
    [ "$(grep -c '^  requirement ' out)" = 1 ]
    xpath 'string(//failure/@message)' | grep -q 'rule-access, RFC 4540'
    xpath 'string(//failure)' | grep -q 'acceptable'
    local rerun again=0
    rerun=$(sed -n 's/^  rerun *//p' out)
    sh -c "$rerun" >again || again=$?
    [ "$again" = 1 ]
    same_matches out again -A12 '^  acceptable'
}

test_classic_mistakes_get_a_hint() {
    status 1 run sanity --box napt --fault length-includes-header
    has out 'hint +the target counts the header'
    status 1 run sanity --box napt --fault little-endian-length
    has out 'hint +the target uses little-endian'
    status 1 run rfc4540/8.3/enable --box napt --fault padded-owner
    has out 'hint +the target pads'
}

test_notes_and_inconclusive_scenarios_fail_only_when_strict() {
    status 0 run rfc4540/7.2 --box napt --variant second-se-wrong-sub-type
    has out '^note: .*0x0311.*ruling 2\] \(2 scenarios\)'
    status 1 run rfc4540/7.2 --box napt --variant second-se-wrong-sub-type --strict
    status 0 run rfc5189/2.3.10 --box napt --variant never-extends --junit junit.xml
    [ "$(xpath 'count(//skipped[@type="inconclusive"])')" -gt 0 ]
    status 1 run rfc5189/2.3.10 --box napt --variant never-extends --strict
}

test_a_run_that_judges_nothing_does_not_pass() {
    status 3 run rfc4540/8.2.3/twice --box firewall
    has out 'nothing was judged'
    echo '<box version="1" name="full"><capabilities firewall="true"/><limits rules="0"/></box>' >full.xml
    status 3 run rfc4540/7.2 --box full.xml
    has out 'refused the sanity scenario.s rule.*0x0342'
}

test_bytes_from_the_target_stay_text() {
    status 0 run rfc4540/8.6/owners --box napt --variant odd-owner-names --verbose --junit junit.xml
    valid_junit
    has out 'owner="<&"\\x1b\[31m\\xff\]\]>\\x00owner'
    lacks out $'\e'
}

test_junit_on_standard_output_is_alone_there_in_any_locale() {
    LC_ALL=de_DE.UTF-8 status 0 run rfc4540/6/stall/ --box nat --junit -
    mv out junit.xml
    valid_junit
    has junit.xml 'time="60\.0[0-9]{2}"'
    has err '^pass nat'
}

test_a_terminal_gets_progress_and_colour_unless_told_not_to() {
    local command="'$SIMCOLAB' run rfc4540/7.4 --box nat --fault st-stays-open"
    TERM=xterm NO_COLOR='' script -qec "$command" /dev/null >out </dev/null || true
    has out $'\e\\[1;31mFAIL'
    has out '2 of [0-9]+, 1 failed'
    lacks out 'pass.* sanity'
    TERM=xterm NO_COLOR=1 script -qec "$command" /dev/null >out </dev/null || true
    has out 'FAIL nat'
    lacks out $'\e\\[[0-9;]*m'
}

test_a_users_own_expectations_can_fail() {
    local rule='<open/><per name="r" internal="$host:5004" external="$peer:6000"/>' step
    for step in '<packet from="$host:5004" to="$r.inside" arrives="$peer:6000"/>' \
        '<packet from="$peer:6000" to="$r.outside" arrives="never"/>' \
        '<packet from="$peer:6000" to="$r.outside" arrives="$host:5004" source="$peer2:6000"/>' \
        '<prs rule="r" expect="0x0343"/>' '<check value="$r.pid" equals="$r.gid"/>' '<closed/>' \
        '<are rule="r"/>' '<gl excludes="r"/>' '<prr name="s" group="r"/><gs group="r" members="r"/>'; do
        scenario "$rule"$'\n'"$step"
        status 1 run s.xml --box napt
        has out '^s.xml:3: '
    done
    for step in '<prs rule="r" expect="no-such-rule"/>' '<gs group="r" lifetime="1"/>' '<gen group="r"/>' \
        '<gs group="r" owner="admin"/>' '<gl excludes="r"/>'; do
        scenario "$rule"$'\n'"$step" 'level="semantic"'
        status 1 run s.xml --box napt
        has out '^s.xml:3: '
    done
    scenario "$rule"'<open role="admin"/><plc rule="r" lifetime="9"/><are agent="admin" rule="r" lifetime="9"/>
        <are rule="r" heard="false"/><packet from="$host:5004" to="$r.inside" arrives="never"/>'
    status 0 run s.xml --box napt --verbose
    has out 'dropped: the rule enables the other direction \(pid [0-9]+\) \[simulated\]'
}

test_selection_by_prefix_tag_and_exclusion() {
    status 0 list rfc4540/8.8 --tag wildcard --exclude rfc4540/8.8.1/attacker
    has out '^rfc4540/8.8.1/wildcard-victim/prefix '
    lacks out 'attacker|rfc5189|near-miss'
    status 0 list --quick --exclude packets
    lacks out 'slow\]|inbound-udp'
    status 2 run rfc4540/8.8 --tag no-such-tag
    has err 'matches no scenario'
    status 2 run rfc4540/7.2/opem
    has err 'nearest valid name is "rfc4540/7.2/open"'
}

test_coverage_maps_requirements_and_a_run_reports_them() {
    status 0 coverage --strict --verbose
    has out '^udp-direction +mandatory +[1-9]'
    has out '^    rfc5189/2.3.5/outbound-udp$'
    status 1 coverage rfc4540/7 --strict
    has out '^no scenario: .*udp-direction'
    status 1 run rfc4540/7 --box napt --fault st-stays-open --coverage --junit junit.xml
    has out '^st-closes-connection +violated'
    has out '^se-version +met'
    has out '^udp-direction +not exercised'
    has junit.xml 'name="requirement.se-version" value="met"'
}

test_a_baseline_excuses_known_failures_and_no_others() {
    local run=(run rfc4540/7.2 --box napt --baseline known.xml --junit junit.xml)
    echo '<baseline version="1"><known id="rfc4540/7.2/version" requirement="se-version" reason="ticket 12"/></baseline>' >known.xml
    status 0 "${run[@]}" --fault minor-version-ignored
    has out 'known failure \(ticket 12\)'
    valid_junit
    [ "$(xpath 'count(//skipped[contains(@message, "ticket 12")])')" = 1 ]
    status 1 "${run[@]}" --fault version-refusal-stays-open
    status 0 "${run[@]}"
    has out '^unexpected pass: known.xml:1 lists rfc4540/7.2/version'
    has junit.xml 'unexpected pass'
    status 1 "${run[@]}" --strict
    echo '<baseline version="1"><known requirement="message-format" reason="all of it"/></baseline>' >known.xml
    status 3 "${run[@]}" --fault little-endian-length
}

run_tests
