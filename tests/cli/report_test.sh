#!/bin/bash
# Saved results: --json, --shard and simcolab report.
# shellcheck disable=SC2016,SC2119 source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"
export SOURCE_DATE_EPOCH=1700000000

faulty=(rfc4540/8.5 rfc5189/2.3.5 --box napt --box firewall --fault stranger-changes)

shards() { # COUNT ARGS...
    for index in $(seq "$1"); do
        "$SIMCOLAB" run "${@:2}" --shard "$index/$1" --json "$index.json" >/dev/null || [ $? = 1 ]
    done
}

test_saved_results_give_the_same_reports_again() {
    status 1 run "${faulty[@]}" --json out.json --junit first.xml --html first.html --pcap first.pcapng
    sed -n '/^$/,$p' out >first.txt
    holds '.exit_status == 1 and .totals.fail == 14 and .date == "2023-11-14T22:13:20Z"'
    holds '.suites[0].requirements["rule-access"] == "violated"'
    status 1 report out.json --json again.json --junit again.xml --html again.html --pcap again.pcapng
    cmp first.txt out
    cmp out.json again.json
    for kind in xml html pcapng; do cmp first.$kind again.$kind; done
    status 1 report out.json --verbose
    has out 'stranger -> 0x0115 PLC request'
}

test_results_open_packed_piped_and_in_another_encoding() {
    status 0 run rfc4540/8.7/list --box nat --json out.json.gz
    gzip -dc out.json.gz >out.json
    printf '\xff\xfe' >wide.json
    iconv -f UTF-8 -t UTF-16LE out.json >>wide.json
    for file in out.json.gz wide.json -; do
        status 0 report $file --json again.json <out.json
        cmp out.json again.json
    done
}

test_results_of_version_1_still_open() {
    status 1 report "$tests/formats/1/results.json" --junit junit.xml --html out.html --verbose
    valid_junit
    has out 'answered with 0x0215 PLC reply'
    has out '^napt: 3 passed, 1 failed, 2 skipped'
}

test_merged_shards_equal_the_whole_run() {
    status 1 run "${faulty[@]}" --json whole.json
    for count in 1 3 50; do
        rm -f [0-9]*.json
        shards $count "${faulty[@]}"
        # shellcheck disable=SC2046 # in another order than they were made
        status 1 report $(printf '%s\n' [0-9]*.json | sort -r) --json merged.json
        cmp whole.json merged.json
    done
}

test_shards_that_do_not_make_a_whole_are_refused() {
    shards 3 rfc4540/8.5 --box napt
    status 2 report 1.json 3.json
    has err 'shard 2/3 is missing'
    status 2 report 1.json 2.json 3.json 2.json
    has err 'shard 2/3 is given twice'
    while IFS='|' read -r arguments complaint; do
        # shellcheck disable=SC2086 # several words
        "$SIMCOLAB" run $arguments --json other.json >/dev/null || true
        status 2 report 1.json 2.json other.json
        has err "$complaint"
    done <<'CASES'
rfc4540/8.5 --box napt|other.json is a whole run
rfc4540/8.6 --box napt --shard 3/3|different selections
rfc4540/8.5 --box napt --shard 3/3 --seed 2|differ in --seed
rfc4540/8.5 --box nat --shard 3/3|differ in what they tested
rfc4540/8.5 --box napt --shard 3/3 --fault stranger-changes|differ in what they tested
CASES
    status 2 run --shard 4/3
    has err 'is not I/N'
}

test_shards_from_different_days_draw_a_warning() {
    shards 2 rfc4540/8.5 --box napt
    SOURCE_DATE_EPOCH=1700086400 status 0 run rfc4540/8.5 --box napt --shard 1/2 --json 1.json
    status 0 report 1.json 2.json
    lacks err .
    SOURCE_DATE_EPOCH=1700086401 status 0 run rfc4540/8.5 --box napt --shard 1/2 --json 1.json
    status 0 report 1.json 2.json
    has err 'warning: .* 2.json is from 2023-11-14T22:13:20Z, and 1.json from 2023-11-15'
}

test_the_shards_of_a_study_merge_into_the_whole() {
    local study=(replay --calls 50 --hold 9 --packet-interval 1 --sweep pool=4:20:4 --repeat 3)
    status 0 "${study[@]}" --json whole.json
    for index in 1 2; do status 0 "${study[@]}" --shard $index/2 --json $index.json; done
    status 0 report 2.json 1.json --json merged.json --csv merged.csv --html merged.html
    mv out merged.txt
    jq -S 'del(.means)' whole.json >whole.sorted
    jq -S 'del(.means)' merged.json >merged.sorted
    same_matches whole.sorted merged.sorted .
    status 0 report whole.json --csv whole.csv
    cmp whole.csv merged.csv
    status 0 "${study[@]}"
    same_matches out merged.txt -F +/-
    has merged.html '<circle'
    status 2 report 1.json
    has err 'shard 2/2 is missing'
    status 0 "${study[@]}" --shard 2/2 --rate 2 --json 2.json
    status 2 report 1.json 2.json
    has err 'different selections or settings'
    status 0 report "$tests/formats/1/replay.json"
    has out '^8 .* \+/- '
}

test_a_baseline_is_judged_over_all_shards() {
    echo '<baseline version="1"><known id="rfc4540/8.5" reason="known"/></baseline>' >known.xml
    for index in $(seq 6); do
        status 0 run rfc4540/8.5 --box napt --fault stranger-changes --baseline known.xml --strict \
            --shard "$index/6" --json "$index.json"
    done
    status 0 report [1-6].json
    shards 2 rfc4540/8.5 --box napt --baseline known.xml --strict
    status 1 report 1.json 2.json
    has out 'unexpected pass'
}

test_a_comparison_tells_what_has_changed() {
    status 0 run rfc4540/8.5 rfc4540/8.7/list --box napt --json good.json
    status 1 run rfc4540/8.5 --box napt --fault stranger-changes --json bad.json
    status 1 report bad.json --compare good.json
    has out '^newly failing: 7$'
    has out '^  napt rfc4540/8.5/foreign-rule/plc: .*rule-access'
    has out '^  napt rfc4540/8.7/list.*: not selected'
    status 0 report good.json --compare bad.json
    has out '^fixed: 7$'
    status 0 report bad.json --compare bad.json
    has out '^still failing: 7$'
    serve
    stop
    status 3 run rfc4540/8.5 --target "$target" --json lost.json
    status 3 report lost.json --compare bad.json
    has out '^fixed: 0$'
}

test_a_broken_file_is_named_with_its_cause() {
    status 1 run rfc4540/8.5/foreign-rule/plc --box napt --fault stranger-changes --json good.json
    while IFS='#' read -r change complaint; do
        jq "$change" good.json >bad.json
        status 2 report bad.json
        has err "bad.json: .*$complaint"
    done <<'CASES'
.version = 2#version 1 only
[]#not the --json output
.suites[0].results[1].cause = null#"cause" is missing
.suites[0].results[0].verdict = "fine"#"verdict"
.suites[0].results[0].exercised = [7]#"exercised"
.suites[0].results[0].record.entries[1].hex = "0g"#"hex"
.shard = {index: 0, count: 2, selection: "0x1"}#"index"
CASES
    head -c 5000 good.json >bad.json
    status 2 report bad.json
    has err 'not valid JSON: line'
    jq '.suites[0].results[1] |= (.id = "\u001b[2J" | .exchange = "\u001b[2J")' good.json >odd.json
    status 1 report odd.json --junit junit.xml --verbose
    valid_junit
    lacks out $'\e'
}

test_no_token_is_saved() {
    echo '<box version="1" name="b"><capabilities firewall="true"/><agent name="a" token="sesame"/></box>' >box.xml
    status 0 run rfc4540/7 --box box.xml --json out.json
    has out.json '"hex":"0102000a[0-9a-f]{8}00030006000000000000"'
    lacks out.json 'sesame|736573616d65'
}

test_a_report_never_costs_an_earlier_file() {
    status 0 run sanity --box nat --json out.json
    cp out.json copy.json
    status 2 report out.json --junit out.json
    has err 'out.json is an input'
    status 2 run --json no/such/folder.json
    lacks out .
    (
        trap '' XFSZ
        ulimit -f 8
        status 3 run sanity --box nat --json out.json
    )
    has err 'cannot write out.json: File too large'
    cmp out.json copy.json
    [ -z "$(find . -name '.simcolab*')" ]
}

run_tests
