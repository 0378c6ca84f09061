<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc5189/2.3.6/any-port"
          title="Port 0 matches every port of the peer, and no other peer"
          checks="wildcard-matching" needs="port-wildcard" tags="packets wildcard">
  <open/>
  <per name="r" internal="$host:5004" external="$peer:*"/>
  <prs rule="r"/>
  <packet from="$peer:1" to="$r.outside" arrives="$host:5004" checks="wildcard-matching"/>
  <packet from="$peer:65535" to="$r.outside" arrives="$host:5004" checks="wildcard-matching"/>
  <packet from="$peer2:6000" to="$r.outside" arrives="never" checks="only-named-flow"/>
</scenario>
