<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.9/expiry-after"
          title="A {made} rule expires, and the right agents are told, after {what}"
          checks="rule-expires are-on-end" tags="history notification lifetime">
  <table>
    <row case="reserved" made="prr"/>
    <row case="enabled" made="per"/>
  </table>
  <table>
    <row case="refusals" what="requests for it were refused" path="refusals"/>
    <row case="queries" what="its status was asked for" path="queries"/>
    <row case="administrator" what="an administrator has shortened it" first="60"/>
    <row case="group-mate" what="a rule of its group and lifetime was deleted" path="mate"/>
    <row case="creator-gone" what="its session was reset" path="reset"/>
  </table>
  <open/>
  <open role="admin"/>
  <open role="stranger"/>
  <request type="{made}" name="r" internal="$host:5004" external="$peer:6000" lifetime="2"
           if="{first}="/>
  <request type="{made}" name="r" internal="$host:5004" external="$peer:6000" lifetime="{first}"
           if="!{first}="/>
  <plc agent="admin" rule="r" lifetime="1" if="!{first}="/>
  <pipeline if="{path}=refusals">
    <pea rule="r" internal="$host:5004" external="$peer:6000" lifetime="0" expect="any"/>
    <pea rule="r" internal="$host:5004" external="$peer:6000" external-protocol="tcp" expect="any"/>
    <plc agent="stranger" rule="r" lifetime="10" expect="any"/>
  </pipeline>
  <pipeline if="{path}=queries">
    <prs rule="r" expect="any"/>
    <prl expect="any"/>
    <prs agent="admin" rule="r" expect="any"/>
  </pipeline>
  <prr name="mate" group="r" lifetime="2" if="{path}=mate"/>
  <plc rule="mate" lifetime="0" if="{path}=mate"/>
  <drop reset="true" if="{path}=reset"/>
  <wait expiry="r"/>
</scenario>
