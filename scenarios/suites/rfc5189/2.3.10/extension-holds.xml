<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc5189/2.3.10/extension-holds"
          title="A rule whose lifetime was renewed by {type} outlives the first grant"
          checks="plc-changes rule-persists" slow="true" tags="lifetime">
  <table>
    <row case="plc" type="plc" first="per"/>
    <row case="pea" type="pea" first="prr"/>
  </table>
  <open/>
  <per name="control" internal="$host2:5004" external="$peer2:6000" lifetime="60"/>
  <request type="{first}" name="r" internal="$host:5004" external="$peer:6000" lifetime="3"/>
  <keep rules="r" checks="plc-changes"/>
  <request type="{type}" rule="r" internal="$host:5004" external="$peer:6000" lifetime="60"/>
  <wait seconds="5.2"/>
  <plc rule="control" lifetime="10"/>
  <prs rule="r"/>
  <packet from="$peer:6000" to="$r.outside" arrives="$host:5004" checks="rule-persists"/>
</scenario>
