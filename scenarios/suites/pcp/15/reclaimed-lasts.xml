<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="pcp" id="pcp/15/reclaimed-lasts"
          title="A mapping that follows a deleted one lasts when the hold on that port would end"
          checks="pcp-lifetime-held" tags="packets" needs="simulated">
  <open/>
  <map name="earlier"/>
  <map rule="earlier" lifetime="0"/>
  <map name="m" lifetime="120"/>
  <wait seconds="70"/>
  <map rule="m" lifetime="120"/>
  <wait seconds="70"/>
  <map port="$port+1" nonce="other" suggest="$m.outside"/>
  <packet from="$peer:6000" to="$m.outside" arrives="$m.internal" checks="pcp-lifetime-held"/>
</scenario>
