<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/9/example-f"
          title="Example (f): neither address is internal"
          checks="simco1-address-check">
  <open/>
  <group name="g"/>
  <bind group="g" protocol="tcp" source="$peer2:1254" destination="$peer:80" expect="any"/>
</scenario>
