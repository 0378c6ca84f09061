#!/bin/bash
# Reads what `run --pcap` writes with tshark and the dissectors.
# shellcheck disable=SC2016 # $tid is a scenario's variable
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/../cli/lib.sh"

shark() { # ARGS...: on run.pcapng
    tshark -n -X "lua_script:${script:-$tests/../reports/simco.lua}" -r run.pcapng "$@" 2>shark.err \
        -o ip.check_checksum:TRUE -o tcp.check_checksum:TRUE -o udp.check_checksum:TRUE
    lacks shark.err 'Lua|tshark:' >&2
}

fields() { # FILTER FIELD...: writes the file got, a line for each packet
    local filter=$1 field options=()
    shift
    for field; do options+=(-e "$field"); done
    shark -2 -Y "$filter" -T fields -E separator=/s "${options[@]}" >got
}

none() { # FILTER
    fields "$1" frame.number _ws.col.Info _ws.expert.message frame.comment
    lacks got .
}

got() { printf '%s\n' "$@" | diff - got; }

same() { # FIELD PATTERN: the pattern's matches in the file messages are the field's values
    fields "$1" "$1"
    grep -oP "$2" messages | tr ',A-F' '\na-f' | sort >wanted
    has wanted .
    tr , '\n' <got | sort | diff wanted -
}

is_sound() {
    none '_ws.lua.error || _ws.malformed.expert || frame.time_delta < 0 ||
          ip.checksum.status == 0 || tcp.checksum.status == 0 || udp.checksum.status == 0 ||
          (frame.interface_name == "control" && tcp.analysis.flags) || !frame.comment'
}

# The suite has every kind of malformed request.
test_the_whole_suite_is_sound_and_only_requests_are_malformed() {
    status 0 run --box napt --pcap run.pcapng
    is_sound
    none 'tcp.srcport == 7626 && (simco.malformed || simco.undefined || simco.layout)'
    fields 'simco.malformed || simco.undefined || simco.layout' \
        _ws.expert.message
    for text in 'Wrong length' 'runs past' 'length disagree' 'do not fit' 'Undefined attribute' \
        'Undefined message' 'Undefined value' 'prefix is longer'; do
        has got "$text"
    done
}

test_fields_equal_the_transcript() {
    # The excluded scenario has more messages than a capture keeps of one.
    status 0 run rfc5189/4.2 rfc4540/8.5 rfc4540/8.6 --exclude rfc4540/8.5/many-changes --quick \
        --box twice-nat --verbose --pcap run.pcapng
    grep -E '^ +[0-9.]+ [^ ]+ +(->|<-) ' out >messages
    same simco.type '(->|<-) \K0x[0-9A-F]{4}'
    same simco.tid ' tid=\K\d+'
    same simco.pid ' pids?=\K[\d,]+'
    same simco.gid ' gid=\K\d+'
    same simco.lifetime ' lifetime=\K\d+'
    same simco.cap.max_lifetime 'max-lifetime=\K\d+'
    same simco.owner ' owner="\K[^"]+'
    same simco.tuple.ipv4 '\(\w+ \K\d+\.\d+\.\d+\.\d+'
    fields simco.tuple.port simco.tuple.port
    grep -oP '\(\w+ [\d./]+:\K[1-9]\d*' messages | sort >wanted
    tr , '\n' <got | grep -vx 0 | sort | diff wanted -
}

test_bit_fields_and_ipv6_are_read_from_the_right_octets() {
    scenario '<open/><raw hex="0111 0010 $tid 000a 0004 9606 0102 0007 0004 ffffffff" expect="refusal"/>
<raw hex="0114 001c $tid 0009 0018 0240 1103 1388 0002 20010db8 00*11 07" expect="refusal"/>'
    status 0 run s.xml --box napt --pcap run.pcapng
    fields simco.prr.range simco.prr.{nat_mode,parity,inside_ip,outside_ip,protocol,range} simco.lifetime
    got '2 1 1 2 6 258 4294967295'
    fields simco.tuple.ipv6 simco.tuple.{format,ip_version,prefix,protocol,location,port,range,ipv6}
    got '0 2 64 17 3 5000 2 2001:db8::7'
    fields 'simco.cap.nat && frame.comment contains "mine/one"' \
        simco.cap.{firewall,nat,pdr,twice_nat,protocol_translation,port_translation} \
        simco.cap.{internal_wildcard,external_wildcard,port_wildcard,persistent,internal_ip,external_ip}
    sed -i 's/True/1/g; s/False/0/g' got
    got '1 1 1 0 0 1 0 1 1 1 1 1'
}

test_split_and_merged_writes_are_shown_as_written_and_reassembled() {
    scenario '<open/>
<raw hex="0121 0008 00000007 0005 0004 00000009" split="3 6" expect="refusal"/>
<raw hex="0121 0008 00000008 00"/>
<raw hex="05 0004 0000000a 0122 0000 00000009 0122 0000 0000000a"/>
<raw hex="0122 fff8 0000000b 7f00 fff4 00*65524" expect="refusal"/>'
    status 0 run s.xml --box napt --pcap run.pcapng
    is_sound
    fields 'tcp.dstport == 7626 && frame.comment matches "s.xml:[345]" && tcp.len > 0' tcp.len simco.tid simco.pid
    got '3  ' '6  ' '7 7 9' '9  ' '23 8,9,10 10'
    fields 'simco.tid == 8 && tcp.dstport == 7626' _ws.col.Info
    got 'PRS request tid=8 pid=10, PRL request tid=9, PRL request tid=10'
    fields 'simco.tid == 11' simco.length
    got 65528 0
}

test_octets_that_were_never_written_are_absent() {
    status 0 run rfc4540/6/oversize-header --box napt --pcap run.pcapng
    fields 'tcp.payload[2:2] == ff:f9' tcp.len
    got 8 8
    none 'tcp.len > 100'
}

test_an_unfinished_reply_is_in_the_stream() {
    status 1 run rfc4540/6/stall-restarts --box napt --fault length-includes-header --pcap run.pcapng
    fields 'tcp.stream == 0 && tcp.srcport == 7626 && tcp.len > 0' tcp.payload
    has got '^02010014[0-9a-f]{32}$'
}

test_replies_are_matched_within_their_connection() {
    scenario '<open agent="a"/><open agent="b" role="admin"/>
<raw agent="a" hex="0122 0000 00000007"/><raw agent="b" hex="0122 0000 00000007"/><drop agent="b" reset="true"/>'
    status 0 run s.xml --box napt --pcap run.pcapng
    fields 'simco.tid == 7 && simco.reply_in' frame.number simco.reply_in ip.src
    mv got requests
    has requests ' 127.0.0.11$'
    has requests ' 127.0.0.13$'
    fields 'simco.tid == 7 && simco.time > 0' simco.request_in frame.number ip.dst
    diff requests got
    fields 'tcp.flags.reset == 1' ip.src
    got 127.0.0.13
}

test_the_finding_is_on_the_faulty_packet() {
    scenario '<open/>
<raw hex="0121 0008 $tid 0005 0004 00000009" expect="refusal"/>'
    status 1 run s.xml --box napt --fault refusal-with-pid --pcap run.pcapng
    fields 'frame.comment contains "fail message-format:" && simco.layout' simco.type frame.comment
    has got '^0x0343 .*mine/one at s.xml:3,'
}

test_packets_of_a_real_target_are_labelled_as_modelled() {
    serve --box napt
    status 0 run rfc5189/4.2 --quick --target "$target" --pcap run.pcapng
    stop
    is_sound
    fields 'udp && frame.comment contains "modelled: "' frame.interface_name
    has got inside
    has got outside
    none 'frame.interface_name != "control" && !(frame.comment contains "modelled: ")'
}

test_a_trimmed_record_says_so() {
    scenario '<open/><pipeline repeat="400"><prl/></pipeline>'
    status 0 run s.xml --box napt --pcap run.pcapng
    is_sound
    fields 'frame.comment contains "left out"' frame.comment
    has got 'left out: [0-9]+ later entries'
}

test_no_token_is_in_the_file() {
    status 0 run rfc4540/7 --quick --box secure --pcap run.pcapng
    fields simco.token simco.type simco.token
    has got '^0x0102 0{64,}$'
    has got '^0x0202 0{64,}$'
    lacks got ' .*[1-9a-f]'
    # "SECRET" twice: in pieces, and over two steps.
    scenario '<open/><raw hex="0102 000a $tid 0003 0006 534543524554" split="12" expect="refusal"/>
<raw hex="0102 000a $tid 0003 0006"/><raw hex="534543524554"/>'
    status 0 run s.xml --box napt --pcap run.pcapng
    fields 'simco.type == 0x0102' tcp.payload
    got 000000000000 000000000000
    lacks run.pcapng SECRET
}

# text2pcap input with every attribute type at every small length, some cut short.
random_messages() {
    awk 'BEGIN {
        srand(1)
        for (type = 0; type <= 12; type++) for (size = 0; size <= 26; size++) for (n = 0; n < 8; n++) {
            printf "0 %02x %02x 00 %02x 00 00 00 01 00 %02x 00 %02x", n % 5, 18, size + 4, type, size + (n == 7)
            for (i = 0; i < size; i++) printf " %02x", (i || n > 3 ? int(rand() * 256) : n == 3 ? 17 : n)
            print ""
        }
    }'
}

test_arbitrary_attributes_on_another_port_raise_no_lua_error() {
    random_messages | text2pcap -q -T 40000,9999 - whole.pcapng >/dev/null
    cp whole.pcapng run.pcapng
    none simco
    shark -d tcp.port==9999,simco -Y 'simco.tid == 1 && !_ws.lua.error' >got
    [ "$(wc -l <got)" = $((13 * 27 * 8)) ]
    editcap -s 64 whole.pcapng run.pcapng
    shark -d tcp.port==9999,simco -Y 'simco.truncated && !_ws.lua.error' >got
    [ "$(wc -l <got)" = $((13 * 27 * 8)) ]
}

test_simco1_is_read_as_the_transcript_has_it() {
    status 0 run simco1 --box napt --pcap run.pcapng
    is_sound
    none 'simco || afwc || (tcp.srcport == 30303 && (simco1.malformed || simco1.undefined || simco1.unofficial))'
    fields 'simco1.malformed || simco1.undefined' _ws.expert.message
    for text in 'do not fit' 'single separators' 'Undefined command'; do has got "$text"; done
    status 0 run simco1/9/example-c simco1/5.4.3/complete --box napt --variant simco1-220-ok --verbose --pcap run.pcapng
    grep -E '^ +[0-9.]+ [^ ]+ +(->|<-) ' out >messages
    same simco1.code '<- \K\d+'
    same simco1.command '\-> \K\w+'
    same simco1.bid '(bind|resv|<- 24\d) \d+ \d+ \K\d+'
    same simco1.port ' (UDP|TCP) \d+ \S+ \K\d+|\G \S+ \K\d+(?= \d+$)'
    same simco1.timeout '(group|bind|resv|<- (231|241|242)) .* \K\d+$'
    none 'simco1.code == 242 && !simco1.request_in'
    fields simco1.unofficial _ws.col.Info
    has got '^220 Ok \(closed\)$'
}

test_afwc_is_read_as_the_transcript_has_it() {
    status 0 run afwc --box guarded --pcap run.pcapng
    is_sound
    none 'tcp.srcport == 7626 && tcp.len > 0 && (!afwc || afwc.malformed || afwc.unmatched ||
          (afwc.undefined && afwc.access_type == 1))'
    fields 'afwc.malformed || afwc.undefined' _ws.expert.message
    for text in 'Wrong length' overruns 'Undefined typecode' 'afwc.access_type'; do has got "$text"; done
    status 0 run afwc/6.2 --box napt --verbose --pcap run.pcapng
    grep -E '^ +[0-9.]+ [^ ]+ +(->|<-) ' out >messages
    same afwc.id ' id=\K\d+'
    same afwc.pinhole.id 'PINHOLE_ID\(\K\d+'
    same afwc.duration ' DURATION\(\K\d+'
    same afwc.tuple.port 'NAT_TUPLE\(\w+ [\d.]+:\K\d+'
    same afwc.nat.external_port ' as [\d.]+:\K\d+'
}

test_afwc_selectors_and_other_numbers() {
    profile '' '<afwc><number name="REQUEST" value="0x700"/><number name="OK" value="0"/></afwc>'
    scenario '<open/><pinhole icmp="3/4" application="5060/2.0"
selectors="50 192.0.2.0/24 > 10.0.0.9 spi 77; udp [2001:db8::1]:1-2 > [fd00::]/8:3-4 label 5"/>' 'protocol="afwc"'
    status 0 run s.xml --box firewall --profile profile.xml --pcap run.pcapng
    shark -o 'afwc.numbers:REQUEST=0x700 OK=0' -Y afwc.icmp.type -T fields -E separator=/s -e afwc.message \
        -eafwc.selector.{protocol,source_mask,spi,source_ipv6,destination_mask6,destination_first_port,flow_label} \
        -eafwc.{icmp.code,application.version} >got
    got 'Request 50,17 255.255.255.0 77 2001:db8::1 ff00:: 0,3 5 4 2.0'
}

test_the_joined_file_alone_tells_the_three_apart() {
    cp "$(dirname "$SIMCOLAB")/simco.lua" joined.lua
    # Of a line that fills several segments, Wireshark labels only the last.
    status 0 run rfc4540/7.2/open simco1/5.2.3 afwc/6.2 --box napt --pcap run.pcapng \
        --exclude simco1/5.2.3/any-authentication
    script=joined.lua fields 'tcp.len > 0' _ws.col.Protocol frame.comment
    sed 's/:.*//' got | sort -u | diff - <(printf '%s\n' 'AFWC afwc-napt' 'SIMCO napt' 'SIMCO/1.0 simco1-napt' | sort)
}

test_each_dissector_works_without_any_other() {
    local -A labels=([simco3]='SIMCO napt' [simco1]='SIMCO/1.0 simco1-napt' [afwc]='AFWC afwc-napt')
    local removed other
    status 0 run rfc4540/7.2/open simco1/5.2.3 afwc/6.2 --box napt --pcap run.pcapng
    cp -r "$tests/../reports" "$tests/../protocols" .
    for removed in "${!labels[@]}"; do
        grep -v "protocols/$removed/" "$tests/../protocols/local.mk" >protocols/local.mk
        script=reports/simco.lua fields 'tcp.len > 0' _ws.col.Protocol frame.comment
        lacks got "^${labels[$removed]}:"
        for other in "${!labels[@]}"; do
            [ "$other" = "$removed" ] || has got "^${labels[$other]}:"
        done
    done
}

test_arbitrary_octets_raise_no_lua_error_in_simco1_or_afwc() {
    awk 'BEGIN {
        srand(1)
        for (type = 16; type <= 38; type++) for (size = 0; size <= 33; size++) {
            printf "0 80 02 00 %02x 00 00 00 01 00 00 00 01 80 %02x 00 %02x", size + 12, type, size
            for (i = 1; i <= size; i++) printf " %02x", i == size ? 10 : int(rand() * 256)
            print ""
        }
    }' | text2pcap -q -T 40000,9999 - run.pcapng >/dev/null
    for protocol in simco1 afwc; do
        shark -d tcp.port==9999,$protocol -Y $protocol -T fields -e _ws.lua.error -e _ws.col.Protocol >got
        [ "$(grep -cE '^\s(AFWC|SIMCO/1.0)$' got)" -ge $((23 * 33)) ]
        lacks got '^\S'
    done
}

run_tests
