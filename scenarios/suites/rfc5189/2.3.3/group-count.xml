<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc5189/2.3.3/group-count"
          title="A group lasts exactly as long as its members, after {what}"
          checks="group-exists group-join" needs="{needs}" tags="history group">
  <table>
    <row case="enabled" what="they were enabled by PEA" path="pea"/>
    <row case="changed" what="their lifetimes were changed" path="plc"/>
    <row case="refusals" what="refused requests for it" path="refusals"/>
    <row case="stranger" what="a stranger's refused requests" path="stranger" role="stranger"/>
    <row case="administrator" what="an administrator has deleted one" path="admin" role="admin"/>
    <row case="disabled" what="a disable rule has ended one" path="pdr" role="admin" needs="pdr"/>
    <row case="later-session" what="their session has ended" path="session"/>
  </table>
  <open/>
  <open agent="other" role="{role}" if="!{role}="/>
  <prr name="first"/>
  <prr name="second" group="first"/>
  <pea rule="first" internal="$host:5004" external="$peer:6000" if="{path}=pea|{path}=pdr"/>
  <pea rule="second" internal="$host:5006" external="$peer:6000" if="{path}=pea"/>
  <pipeline if="{path}=plc">
    <plc rule="first" lifetime="30"/>
    <plc rule="second" lifetime="30"/>
  </pipeline>
  <pipeline if="{path}=refusals">
    <prr group="first" lifetime="0" expect="refusal"/>
    <per group="first" internal="$host:5004" external="$peer:6000" lifetime="0" expect="refusal"/>
    <pea rule="first" internal="$host:5004" external="$peer:6000" lifetime="0" expect="refusal"/>
  </pipeline>
  <pipeline if="{path}=stranger">
    <prr agent="other" group="first" expect="refusal"/>
    <plc agent="other" rule="first" lifetime="0" expect="refusal"/>
  </pipeline>
  <drop if="{path}=session"/>
  <open if="{path}=session"/>
  <pdr agent="other" internal="$host:5004" external="$peer:6000" if="{path}=pdr"/>
  <plc agent="other" rule="first" lifetime="0" if="{path}=admin"/>
  <plc rule="first" lifetime="0" if="!{role}=admin"/>
  <prr name="last" group="second"/>
  <plc rule="second" lifetime="0"/>
  <plc rule="last" lifetime="0"/>
  <prr group="last" expect="refusal"/>
</scenario>
