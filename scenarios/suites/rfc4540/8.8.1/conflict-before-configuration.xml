<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.8.1/conflict-before-configuration"
          title="A conflict with a disable rule is named also where the NAT could not be configured"
          needs="pdr nat internal-wildcard" tags="disable refusal">
  <open/>
  <open role="admin"/>
  <pdr agent="admin" internal="$host:5004" external="$peer:6000"/>
  <per agent="owner" internal="$hosts:5004" external="$peer:6000" expect="refusal"/>
</scenario>
