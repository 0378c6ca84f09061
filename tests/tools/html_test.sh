#!/bin/bash
# The HTML pages in Chromium. Any script error, breach of the policy or fetch fails a test.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/../cli/lib.sh"

# browse [OPTIONS] EXPRESSION...: each comes true of page.html in turn.
browse() { timeout 200 python3 "$tests/tools/browser.py" page.html "$@"; }

fits='document.documentElement.scrollWidth <= innerWidth'

test_the_failing_arrow_is_marked_and_opens_to_its_fields() {
    status 1 run rfc4540/7.2 --box nat --fault minor-version-ignored --html page.html
    browse --width 400 'all("#failures .marked .arrow.back").length == 1' \
        'one(".marked .label").innerText.includes("SE reply")' \
        'one(".marked").nextSibling.innerText.includes(one("#failures h3").innerText)' \
        'click(".marked summary")' '/tid\s+\d+[^]*hex\s+0201/.test(one(".marked dl").innerText)' "$fits"
}

test_messages_of_the_other_protocols_open_to_their_fields() {
    status 1 run simco1/9/example-c --box napt --fault simco1-resv-is-242 --html page.html
    browse 'one(".marked .label b").innerText == "242"' 'click(".marked summary")' \
        '/type\s+242 bound\s+\d+ \d+ \d+ UDP/.test(one(".marked dl").innerText)'
    status 1 run afwc/6.1/open --box napt --fault afwc-halves-duration --html page.html
    browse 'click(".marked summary")' '/INFO\s+OKAY OK[^]*DURATION\s+60\s+hex/.test(one(".marked dl").innerText)'
}

test_a_missing_message_is_marked_by_its_place() {
    status 1 run rfc4540/7.4 --box nat --fault st-stays-open --html page.html
    browse 'one("#failures .cause").innerText.startsWith("At this point")' '!one(".marked")'
}

test_a_packet_that_must_not_pass_is_marked_from_host_to_host() {
    status 1 run --box napt --fault reservation-passes --html page.html
    browse 'one(".marked.packet-sent .arrow").ariaLabel == "from outside host to box"' \
        'one(".marked.packet-arrived .arrow").ariaLabel == "from box to inside host"'
}

test_filters_search_and_links_choose_among_all_results() {
    status 1 run --box nat --box napt --fault minor-version-ignored --html page.html
    local shown='parseInt(one(".count").innerText)'
    browse "$shown == $(sed '/^$/q' out | grep -c .)" \
        'all(".result").length == 40 && !one(".result .ladder")' \
        'click("#more")' 'all(".result").length == 240' \
        'choose("verdict", "skip")' "$shown == $(grep -c '^skip ' out)" \
        'choose("suite", "1")' "$shown == $(grep -c '^skip napt ' out)" \
        'choose("verdict", "") && choose("search", "SANITY/")' "$shown == 2" \
        'click("#requirements a.fail")' 'one("[name=requirement]").selectedOptions[0].text == "se-version"' \
        'one(".result .badge").innerText == "fail" && !one("[name=search]").value' \
        'click("#failures li:last-child a")' "$shown == 1" \
        'one(".result .marked") && /rerun .*--box napt/.test(one(".result pre").innerText)'
}

# shellcheck disable=SC2016 # the backquotes are JavaScript's
test_foreign_text_stays_text() {
    status 0 run rfc4540/8.6/owners --box napt --variant odd-owner-names --html page.html
    browse 'choose("search", "8.6/owners")' 'all(".result:not([open]) > summary").every((row) => !row.click())' \
        'all(".label").some((label) => label.textContent.includes(String.raw`<&"\x1b[31m\xff]]>`))'
    scenario '<open/><prl expect="refusal"/>'
    sed -i 's|title="Mine"|title="\&lt;/script>\&lt;!--\&lt;img src=x>"|' s.xml
    status 1 run s.xml --box nat --html page.html
    browse 'one("#failures .ladder") && !one("img")' \
        '["#failures", "#scenarios"].every((part) => one(part).innerText.includes("</script><!--<img src=x>"))'
}

test_without_script_the_failures_show_and_only_the_statement_prints() {
    status 1 run rfc4540/7.2 --box nat --fault minor-version-ignored --html page.html
    browse --no-script --pdf page.pdf '!one(".ladder") && one("h1").innerText == "Failed"' \
        '/acceptable[^]*exchange[^]*rerun/.test(one("#failures").innerText)'
    pdftotext page.pdf text
    [ "$(head -n 1 text)" = 'Conformance statement' ]
    has text '^Failed'
    has text 'Requirements not met: 1'
    lacks text 'rerun|Scenarios'
}

test_the_pages_of_replay_fit_a_narrow_window() {
    status 0 replay --flow forked --behind both --html page.html
    browse --width 400 'one("svg .blue line")' "$fits"
    status 0 replay --calls 30 --hold 5 --packet-interval 1 --sweep pool=10:30:5 --repeat 2 --html page.html
    browse --width 400 'one("svg circle")' "$fits"
}

run_tests
