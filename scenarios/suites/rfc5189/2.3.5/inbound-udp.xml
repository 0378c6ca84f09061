<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc5189/2.3.5/inbound-udp" title="An inbound UDP rule works one way only"
          checks="udp-direction deleted-rule-blocks" ip="{ip}" tags="packets">
  <table>
    <row case="default"/>
    <row case="ipv6" ip="ipv6"/>
  </table>
  <open/>
  <per name="rtp" direction="in" protocol="udp" internal="$host:5004" external="$peer:6000"/>
  <packet from="$peer:6000" to="$rtp.outside" arrives="$host:5004" source="$rtp.inside"
          checks="address-translation"/>
  <packet from="$host:5004" to="$rtp.inside" arrives="never" checks="udp-direction"/>
  <plc rule="rtp" lifetime="0"/>
  <packet from="$peer:6000" to="$rtp.outside" arrives="never" checks="deleted-rule-blocks"/>
</scenario>
