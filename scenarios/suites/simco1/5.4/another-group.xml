<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.4/another-group"
          title="A BID with the GID of another group is refused or served"
          checks="simco1-unknown-binding">
  <open/>
  <group name="g"/>
  <group name="other"/>
  <bind name="b" group="g" source="$peer:6000" destination="$host:5004"/>
  <bind rule="b" group="other" expect="any"/>
</scenario>
