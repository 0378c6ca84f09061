<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="afwc" id="afwc/7.3/hint"
          title="A hint selects one of two networks with the same addresses" checks="afwc-nat-hint"
          tags="packets">
  <on box="two-realms"/>
  <!-- A phone in each network maps its signalling. The owner is their call control server. -->
  <open/>
  <open role="stranger"/>
  <open role="admin"/>
  <pinhole agent="stranger" name="east-sip" tuples="udp $host:5060"/>
  <pinhole agent="admin" name="west-sip" tuples="udp $host:5060"/>
  <pinhole name="east" tuples="udp $host:5004" hint="udp $east-sip.outside"/>
  <pinhole name="west" tuples="udp $host:5004" hint="udp $west-sip.outside"/>
  <pinhole agent="stranger" tuples="udp $host:5060"/>
  <pinhole name="west-again" tuples="udp $host:5004" hint="udp $west-sip.outside"/>
  <!-- The hint may have any protocol. -->
  <pinhole agent="admin" name="west-raw" tuples="255 $host2"/>
  <pinhole name="by-protocol" tuples="udp $host:5006" hint="255 $west-raw.outside-address"/>
  <packet from="$peer:6000" to="$by-protocol.outside" arrives="$host:5006" leaves="west"
          checks="afwc-nat-hint"/>
  <check value="$east.outside" differs="$west.outside" checks="afwc-nat-hint"/>
  <packet from="$peer:6000" to="$east.outside" arrives="$host:5004" leaves="east"
          checks="afwc-nat-hint"/>
  <packet from="$host:5004" to="$peer:6000" arrives="$peer:6000" interface="east"
          source="$east.outside" checks="afwc-nat-hint"/>
  <packet from="$peer:6000" to="$west.outside" arrives="$host:5004" leaves="west"
          checks="afwc-nat-hint"/>
  <packet from="$host:5004" to="$peer:6000" arrives="$peer:6000" interface="west"
          source="$west.outside" checks="afwc-nat-hint"/>
</scenario>
