<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.5/administrator"
          title="An administrator manages the owner's rules, which stay the owner's"
          checks="plc-changes plc-deletes status-owner list-complete" tags="access">
  <open/>
  <open role="admin"/>
  <per name="r" internal="$host:5004" external="$peer:6000"/>
  <prr name="other"/>
  <prs rule="r"/>
  <prs agent="admin" rule="r"/>
  <prl agent="admin" expect="any"/>
  <plc agent="admin" rule="r" lifetime="30"/>
  <prs rule="r"/>
  <plc agent="admin" rule="other" lifetime="0"/>
</scenario>
