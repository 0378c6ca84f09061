<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/9/example-d"
          title="Example (d): a firewall opens and closes a pinhole"
          checks="simco1-bind simco1-remove simco1-firewall-set" needs="!nat">
  <open/>
  <group name="g" lifetime="300"/>
  <bind name="b" group="g" source="$host:16175" destination="$peer:3838" lifetime="180"/>
  <bind rule="b" lifetime="0"/>
</scenario>
