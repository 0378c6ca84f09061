<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.4.1/stranger"
          title="An agent without access is not served in another's group"
          checks="simco1-unknown-group">
  <open/>
  <group name="g"/>
  <bind name="b" group="g" source="$peer:6000" destination="$host:5004"/>
  <open role="stranger"/>
  <group agent="stranger" group="g" expect="any"/>
  <bind rule="b"/>
</scenario>
