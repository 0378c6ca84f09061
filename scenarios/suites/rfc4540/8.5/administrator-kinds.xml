<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.5/administrator-kinds"
          title="An administrator sees, changes and deletes a {made} rule of the {role}"
          checks="prs-reports plc-changes plc-deletes are-on-change are-on-delete" tags="access">
  <table>
    <row case="owner" role="owner"/>
    <row case="stranger" role="stranger"/>
  </table>
  <table>
    <row case="reserved" made="prr"/>
    <row case="enabled" made="per"/>
  </table>
  <open role="{role}"/>
  <open role="admin"/>
  <request type="{made}" name="r" internal="$host:5004" external="$peer:6000"/>
  <prs agent="admin" rule="r"/>
  <prl agent="admin" expect="any"/>
  <plc agent="admin" rule="r" lifetime="$max-lifetime+1" expect="any"/>
  <plc agent="admin" rule="r" lifetime="20"/>
  <prs rule="r"/>
  <prl expect="any"/>
  <plc agent="admin" rule="r" lifetime="0"/>
  <prs rule="r" expect="refusal"/>
</scenario>
