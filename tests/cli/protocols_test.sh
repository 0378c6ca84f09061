#!/bin/bash
# What the reports say of SIMCO/1.0 and AFWC, alone and in a run with SIMCO 3.0.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"

export SOURCE_DATE_EPOCH=0
formats=$tests/formats/1
mixed=(rfc4540/7.2/open simco1/5.2.3 afwc/6.2 --box napt)

test_files_of_format_version_1_still_open() {
    for protocol in simco1 afwc; do
        status 0 run "$formats/scenario-$protocol.xml" --box "$formats/box-simco1-afwc.xml" \
            --profile "$formats/profile-$protocol.xml" --strict
        has out "^$protocol-edge: 3 passed"
    done
}

test_results_of_version_1_still_open() {
    status 1 report "$formats/results-simco1.json" --junit junit.xml --html out.html --verbose
    valid_junit
    has out 'was answered with 242 bound'
    has out 'owner +-> resv [0-9]+ [0-9]+ 0 UDP 2 '
    status 1 report "$formats/results-afwc.json" --junit junit.xml --pcap out.pcapng --verbose
    valid_junit
    has out 'afwc-duration-minimum'
    has out 'owner +<- Response id=[0-9]+ PINHOLE_ID.* INFO\(OKAY OK\)'
}

test_the_shards_of_a_mixed_run_merge_into_it() {
    status 0 run "${mixed[@]}" --json whole.json --html whole.html --junit junit.xml
    valid_junit
    for index in 1 2 3 4 5; do status 0 run "${mixed[@]}" --shard $index/5 --json $index.json; done
    status 0 report {5..1}.json --json merged.json --html merged.html
    cmp whole.json merged.json
    cmp whole.html merged.html
    has whole.html '<h3>SIMCO/1.0</h3>'
    status 1 run simco1/5.2.3 --box napt --variant simco1-220-ok --strict --json faulty.json
    status 1 report faulty.json --compare whole.json
    has out '^  simco1-napt simco1/5.2.3/reopen: .*simco1-reply-format'
}

test_a_failure_names_the_page_of_its_ruling_and_can_be_rerun() {
    status 1 run simco1/5.2.3/reopen --variant simco1-220-ok --strict
    has out '^  ruling +101, in the manual.s simco1.md$'
    read -ra again < <(sed -n 's/^  rerun *[^ ]* //p' out | tail -n 1)
    status 1 "${again[@]}"
    status 1 run afwc/6.1.4/too-long --variant afwc-too-long-refused --strict
    has out '^  ruling +207, in the manual.s afwc.md$'
}

test_a_rule_is_called_what_its_protocol_calls_it() {
    status 0 run simco1/9/udp --box firewall --verbose
    has out 'other direction \(binding [0-9]+\)'
    lacks out 'pid'
}

test_a_replay_names_its_protocol_and_its_refusals() {
    for case in simco1:441 afwc:RESOURCE_NOT_AVAILABLE; do
        status 0 replay --protocol "${case%:*}" --calls 4 --hold 30 --pool 2 --verbose --json out.json
        holds ".settings.protocol == \"${case%:*}\" and .per_call[0].refusal == \"${case#*:}\""
        has out " blocked ${case#*:} "
        has out '^napt \((SIMCO/1.0|AFWC)\), strategy'
    done
    status 0 replay --protocol simco1 --calls 2 --hold 1 --sweep pool=4,8 --shard 1/2 --json 1.json
    status 0 replay --protocol afwc --calls 2 --hold 1 --sweep pool=4,8 --shard 2/2 --json 2.json
    status 2 report 1.json 2.json
    has err 'different selections or settings'
}

test_an_audit_judges_only_simco3_and_says_so() {
    status 0 run simco1/5.2.3 afwc/6.2 --box napt --pcap others.pcapng
    status 2 audit others.pcapng
    has err 'connections in SIMCO/1.0, as audit judges only SIMCO 3.0: [0-9]'
    has err 'connections in AFWC, as audit'
    # Here AFWC has the address and port of the SIMCO 3.0 middlebox.
    status 0 run "${mixed[@]}" --pcap mixed.pcapng
    status 0 audit mixed.pcapng
    has out 'connections in AFWC, as audit'
}

run_tests
