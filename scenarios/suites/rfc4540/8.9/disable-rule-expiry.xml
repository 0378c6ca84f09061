<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.9/disable-rule-expiry"
          title="A shortened disable rule expires for its own agent alone, and then blocks nothing"
          checks="are-on-end are-access" needs="pdr" slow="true" tags="disable notification lifetime">
  <open role="admin"/>
  <open role="stranger"/>
  <pdr name="block" internal="$host:5004" external="$peer:6000"/>
  <plc rule="block" lifetime="1"/>
  <wait expiry="block"/>
  <prl expect="any"/>
  <per agent="stranger" internal="$host:5004" external="$peer:6000"/>
</scenario>
