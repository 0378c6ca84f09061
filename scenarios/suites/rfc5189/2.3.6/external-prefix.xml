<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc5189/2.3.6/external-prefix"
          title="An external prefix matches from its first address to its last"
          checks="wildcard-matching" needs="external-wildcard" ip="{ip}" tags="packets wildcard">
  <table>
    <row case="default"/>
    <row case="ipv6" ip="ipv6"/>
  </table>
  <open/>
  <per name="r" internal="$host:5004" external="$peers:6000"/>
  <prs rule="r"/>
  <packet from="$peer-1:6000" to="$r.outside" arrives="$host:5004" checks="wildcard-matching"/>
  <packet from="$peer+2:6000" to="$r.outside" arrives="$host:5004" checks="wildcard-matching"/>
  <packet from="$peer+3:6000" to="$r.outside" arrives="never" checks="wildcard-matching"/>
  <packet from="$peer:6001" to="$r.outside" arrives="never" checks="only-named-flow"/>
</scenario>
