<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.9/expiry" title="A {type} rule expires, and its owner is notified"
          checks="rule-expires are-on-end" tags="notification lifetime">
  <table>
    <row case="reserved" type="prr"/>
    <row case="enabled" type="per"/>
  </table>
  <open/>
  <open agent="second"/>
  <request type="{type}" name="r" internal="$host:5004" external="$peer:6000" lifetime="1"/>
  <wait expiry="r"/>
  <prs rule="r" expect="refusal"/>
  <plc rule="r" lifetime="30" expect="refusal"/>
  <prr group="r" expect="refusal"/>
  <pea rule="r" internal="$host:5004" external="$peer:6000" expect="refusal"/>
  <per group="r" internal="$host:5004" external="$peer:6000" expect="refusal"/>
</scenario>
