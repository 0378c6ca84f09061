#!/bin/bash
# What "serve --dataplane nftables" refuses. tests/kernel has the packets.
if [ -z "${IN_OWN_NAMESPACES:-}" ]; then
    PATH=$PATH:/usr/sbin:/sbin
    if ! unshare -rn ip link add name inside type veth peer name outside 2>/dev/null; then
        echo '1..0 # SKIP namespaces with veth pairs are not available'
        exit
    fi
    IN_OWN_NAMESPACES=1 exec unshare -rn bash "$0"
fi
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"
ip link set lo up
ip link add name inside type veth peer name outside
lack=$(timeout 1 "$SIMCOLAB" serve --dataplane nftables 2>&1 | grep -E 'without libnftables|offers no nftables')
if [ -n "$lack" ]; then
    echo "1..0 # SKIP $lack"
    exit
fi

test_unfit_boxes_and_faults() {
    status 2 serve --dataplane nftables --box twice-nat
    has err 'needs a firewall or an IPv4 NAPT'
    status 2 serve --dataplane nftables --fault open-after-deletion
    has err 'alters the dataplane'
}

test_missing_interface() {
    unshare -n "$SIMCOLAB" serve --dataplane nftables 2>err || [ $? = 2 ]
    has err 'no interface named "inside"'
}

test_missing_privilege() {
    timeout 30 unshare -U "$SIMCOLAB" serve --dataplane nftables 2>err || [ $? = 2 ]
    has err 'needs CAP_NET_ADMIN'
}

test_second_server_leaves_the_table_alone() {
    serve --dataplane nftables
    status 2 serve --dataplane nftables --listen 127.0.0.1:0
    has err 'another server'
    stop
}

test_what_cannot_be_mapped_is_refused() {
    local peer=external=198.51.100.7:6000
    serve --dataplane nftables
    status 0 send --target "$target" open internal=10.0.0.2:5000 "$peer" protocol=tcp direction=both range=256
    status 1 send --target "$target" open internal=10.0.0.3:5000 "$peer" range=257
    has out 0x0342
    status 1 send --target "$target" open internal=10.0.0.4 "$peer" protocol=tcp direction=out
    has out 0x034C
    stop
}

run_tests
