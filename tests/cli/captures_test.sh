#!/bin/bash
# Replays public captures. $CAPTURES holds them, and MANIFEST.tsv with the counts that tshark finds.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"

test_each_capture_gives_its_counts_and_media_both_ways() {
    local tried=0
    while IFS=$'\t' read -r file messages calls answered _; do
        echo "$file"
        status $((calls ? 0 : 2)) replay "$CAPTURES/$file" --box napt --strict --json out.json
        holds ".input | [.sip_messages, .calls, .answered] == [$messages, $calls, $answered]"
        holds "[.per_call[] | select(.heard == \"both\")] | length == $answered"
        tried=$((tried + 1))
    done < <(tail -n +2 "${CAPTURES:?}/MANIFEST.tsv")
    [ "$tried" -gt 0 ]
}

run_tests
