<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc5189/2.3.9/shared-binding-count"
          title="A rule keeps its ports when an earlier one for its endpoint {what}"
          needs="nat {needs}" tags="history enable nat">
  <table>
    <row case="enabled-late" what="was enabled by PEA and is deleted" made="prr"/>
    <row case="changed" what="was changed and is deleted" made="per" then="plc"/>
    <row case="disabled" what="is ended by a disable rule" made="per" then="pdr" role="admin"
         needs="pdr"/>
  </table>
  <open role="{role}"/>
  <request type="{made}" name="first" internal="$host:5004" external="$peer:6000"/>
  <pea rule="first" internal="$host:5004" external="$peer:6000" if="{made}=prr"/>
  <per name="r" internal="$host:5004" external="$peer2:6000"/>
  <plc rule="first" lifetime="30" if="{then}=plc"/>
  <pdr internal="$host:5004" external="$peer:6000" if="{then}=pdr"/>
  <plc rule="first" lifetime="0" if="!{then}=pdr"/>
  <per internal="$host2:5004" external="$peer2:6000"/>
  <prr/>
  <prs rule="r"/>
</scenario>
