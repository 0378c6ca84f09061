<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.5/change" title="PLC shortens and extends a {type} rule"
          checks="plc-changes lifetime-bounds status-lifetime" needs="{needs}" tags="lifetime">
  <table>
    <row case="reserved" type="prr" role="owner"/>
    <row case="enabled" type="per" role="owner"/>
    <row case="disabling" type="pdr" role="admin" needs="pdr"/>
  </table>
  <open role="{role}"/>
  <request type="{type}" name="r" internal="$host:5004" external="$peer:6000" lifetime="50"/>
  <plc rule="r" lifetime="12"/>
  <prs rule="r"/>
  <plc rule="r" lifetime="80" expect="any"/>
  <prs rule="r"/>
</scenario>
