<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc5189/2.3.10/shortening-holds"
          title="A {first} rule shortened by {type} ends at its new time"
          checks="rule-expires are-on-end" needs="{needs}" slow="{slow}" tags="packets lifetime">
  <table>
    <row case="plc" type="plc" first="per"/>
    <row case="plc-reserved" type="plc" first="prr"/>
    <row case="plc-disabling" type="plc" first="pdr" role="admin" needs="pdr" slow="true"/>
    <row case="pea" type="pea" first="prr"/>
  </table>
  <open role="{role}"/>
  <request type="{first}" name="r" internal="$host:5004" external="$peer:6000"/>
  <request type="{type}" rule="r" internal="$host:5004" external="$peer:6000" lifetime="1"/>
  <wait expiry="r"/>
  <packet from="$peer:6000" to="$r.outside" arrives="never" checks="expired-rule-blocks"
          if="{first}=per|{type}=pea"/>
</scenario>
