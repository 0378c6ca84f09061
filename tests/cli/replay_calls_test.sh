#!/bin/bash
# simcolab replay on captures of awkward but ordinary calls.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"

export LC_ALL=C
hosts=(10.0.0.2 198.51.100.2)

octets() { printf '%b' "$(printf '\\x%02x' "$@")"; }
u16() { octets $(($1 >> 8)) $(($1 & 255)); }
u32() { u16 $(($1 >> 16)) && u16 $(($1 & 65535)); }

# Begins call.pcap, with raw IP frames.
capture() { { u32 0xa1b2c3d4 && u32 0x20004 && u32 0 && u32 0 && u32 65535 && u32 101; } >call.pcap; }

datagram() { # MILLISECONDS PARTY FROM-PORT TO-PORT PAYLOAD
    local size=$((28 + ${#5}))
    u32 $((1000 + $1 / 1000)) && u32 $(($1 % 1000 * 1000)) && u32 $size && u32 $size
    u16 0x4500 && u16 $size && u32 0 && u32 0x40110000
    # shellcheck disable=SC2086 # one word an octet
    octets ${hosts[$2]//./ } ${hosts[1 - $2]//./ }
    u16 "$3" && u16 "$4" && u16 $((size - 20)) && u16 0
    printf %s "$5"
} >>call.pcap

# sip MILLISECONDS PARTY START-LINE CSEQ [MEDIA]: in the caller's transactions; ";" ends an SDP line.
sip() {
    local body='' tag=';tag=b' text
    [ -z "${5:-}" ] || printf -v body 'v=0\r\nc=IN IP4 %s\r\n%s\r\n' "${hosts[$2]}" "${5//;/$'\r\n'}"
    [ "$1" != 0 ] || tag=
    printf -v text '%s\r\n' "$3" "Via: SIP/2.0/UDP a;branch=z9hG4bK${4// /}" 'From: <sip:a@a>;tag=a' \
        "To: <sip:b@b>$tag" 'Call-ID: call' "CSeq: $4" 'Content-Type: application/sdp' \
        "Content-Length: ${#body}" ''
    datagram "$1" "$2" 5060 5060 "$text$body"
}

request() { sip "$1" 0 "$2 sip:b@b SIP/2.0" "$(($3 + 1)) $2" "${4:-}"; }

invite() { # MILLISECONDS OFFER ANSWER [STATUS]
    request "$1" INVITE "$1" "$2"
    sip $(($1 + 500)) 1 "SIP/2.0 ${4:-200} Final" "$(($1 + 1)) INVITE" "$3"
    request $(($1 + 500)) ACK "$1"
}

hang_up() {
    request "$1" BYE "$1"
    sip "$1" 1 'SIP/2.0 200 OK' "$(($1 + 1)) BYE"
}

audio() { echo "m=audio $1 RTP/AVP 0${2:+;$2}"; }
fax() { echo "m=image $1 udptl t38"; }
data() { echo "m=application $1 UDP/DTLS/SCTP webrtc-datachannel"; }

is_heard_through_each_box() {
    for box in napt firewall twice-nat nat-pt; do
        for behind in caller callee both; do
            status 0 replay call.pcap --box $box --behind $behind --packet-interval 0.1 --strict \
                --json out.json
            holds '.per_call[0] | .heard == "both" and .refusal == null'
            holds '.media.sent > 100 and .media.sent - .media.delivered < 8'
        done
    done
}

changes_to() { # OFFER ANSWER [STATUS]
    capture
    invite 0 "$(audio 5004)" "$(audio 6000)"
    invite 2000 "$@"
    hang_up 8000
    is_heard_through_each_box
}

begins_with() { # OFFER ANSWER
    capture
    invite 0 "$@"
    hang_up 8000
    is_heard_through_each_box
}

test_fax_takes_over_the_audio_ports() { changes_to "$(fax 5004)" "$(fax 6000)"; }

test_audio_goes_on_when_fax_is_refused() { changes_to "$(fax 5004)" '' 488; }

test_rtcp_moves_away_from_rtp() { changes_to "$(audio 5004 a=rtcp:7000)" "$(audio 6000)"; }

test_multiplexed_lines_have_neighbouring_ports() {
    begins_with "$(audio 5004 a=rtcp-mux);$(audio 5005 a=rtcp-mux)" \
        "$(audio 6000 a=rtcp-mux);$(audio 6001 a=rtcp-mux)"
}

test_rtcp_has_a_placeholder_for_an_address() {
    local attributes='a=rtcp-mux;a=rtcp:9 IN IP4 0.0.0.0'
    begins_with "$(audio 5004 "$attributes")" "$(audio 6000 "$attributes")"
}

test_a_data_channel_shares_the_audio_port() {
    begins_with "$(audio 5004);$(data 5004)" "$(audio 6000);$(data 6000)"
    begins_with "$(data 5004);$(audio 5004)" "$(data 6000);$(audio 6000)"
}

test_a_call_that_ends_at_once_lacks_no_media() {
    capture
    invite 0 "$(audio 5004)" "$(audio 6000)"
    hang_up 500
    status 0 replay call.pcap --behind callee --packet-interval 1 --strict --json out.json
    holds '.per_call[0] | .callee_sent == 1 and .callee_delivered == 0'
}

test_media_is_made_up_where_only_the_ringing_was_captured() {
    capture
    request 0 INVITE 0 "$(audio 5004)"
    sip 100 1 'SIP/2.0 183 Early' '1 INVITE' "$(audio 6000)"
    for number in 1 2 3 4 5; do
        datagram $((200 + 20 * number)) 1 6000 5004 $'\x80\x08'"0${number}000${number}ssrctone"
    done
    sip 1000 1 'SIP/2.0 200 OK' '1 INVITE'
    request 1000 ACK 0
    hang_up 3000
    status 0 replay call.pcap --strict --json out.json
    has out ' 5 media packets'
    holds '.per_call[0] | .heard == "both" and .callee_delivered > 100 and .callee_delivered < 112'
}

run_tests
