<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc5189/2.3.10/shortening-holds"
          title="A rule shortened by {type} ends at its new time" checks="rule-expires are-on-end"
          tags="lifetime">
  <table>
    <row case="plc" type="plc" first="per"/>
    <row case="pea" type="pea" first="prr"/>
  </table>
  <open/>
  <request type="{first}" name="r" internal="$host:5004" external="$peer:6000"/>
  <request type="{type}" rule="r" internal="$host:5004" external="$peer:6000" lifetime="1"/>
  <wait expiry="r"/>
  <packet from="$peer:6000" to="$r.outside" arrives="never" checks="expired-rule-blocks"/>
</scenario>
