<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/9/example-c"
          title="Example (c): a NAT reserves, binds and removes"
          checks="simco1-reserve simco1-complete simco1-remove simco1-nat-set" needs="nat">
  <open/>
  <group name="g" lifetime="300"/>
  <resv name="b" group="g" internal="$host:16175" lifetime="180"/>
  <bind rule="b" source="$host:16175" destination="$peer:4325" lifetime="180"/>
  <bind rule="b" lifetime="0"/>
</scenario>
