<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.8.2/lifted"
          title="A flow can be enabled again once the last disable rule is deleted"
          checks="disable-conflict per-granted" needs="pdr" tags="packets disable">
  <open/>
  <open role="admin"/>
  <per name="before" internal="$host:5004" external="$peer:6000"/>
  <pdr agent="admin" name="first" internal="$host:5004" external="$peer:6000"/>
  <pdr agent="admin" name="second" internal="$host:5004" external="$peer:6000"/>
  <prs agent="admin" rule="first"/>
  <plc agent="admin" rule="first" lifetime="0"/>
  <per internal="$host:5004" external="$peer:6000" expect="refusal"/>
  <plc agent="admin" rule="second" lifetime="0"/>
  <packet from="$peer:6000" to="$before.outside" arrives="never" checks="deleted-rule-blocks"/>
  <per name="after" internal="$host:5004" external="$peer:6000"/>
  <packet from="$peer:6000" to="$after.outside" arrives="$host:5004" checks="address-translation"/>
</scenario>
