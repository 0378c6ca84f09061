<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc5189/2.3.10/extension-holds"
          title="A {first} rule renewed by {type} lasts past its first lifetime"
          checks="plc-changes rule-persists" needs="{needs}" slow="{slow}" tags="packets lifetime timer">
  <table>
    <row case="plc" type="plc" first="per" control="per"/>
    <row case="plc-reserved" type="plc" first="prr" control="prr"/>
    <row case="plc-disabling" type="plc" first="pdr" control="pdr" role="admin" needs="pdr"
         slow="true"/>
    <row case="pea" type="pea" first="prr" control="per"/>
  </table>
  <open role="{role}"/>
  <request type="{control}" name="control" internal="$host2:5004" external="$peer2:6000"
           lifetime="60"/>
  <request type="{first}" name="r" internal="$host:5004" external="$peer:6000" lifetime="2"/>
  <keep rules="r" checks="plc-changes"/>
  <request type="{type}" rule="r" internal="$host:5004" external="$peer:6000" lifetime="60"/>
  <wait seconds="4.1"/>
  <plc rule="control" lifetime="10"/>
  <prs rule="r"/>
  <!-- The rule still holds its flow and its group. -->
  <per internal="$host:5004" external="$peer:6000" expect="refusal" if="{first}=pdr"/>
  <prr group="r" if="!{first}=pdr"/>
  <packet from="$peer:6000" to="$r.outside" arrives="$host:5004" checks="rule-persists"
          if="{control}=per"/>
</scenario>
