<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.3.2/expiry"
          title="A group expires, and its bindings end with it"
          checks="simco1-group-expiry" tags="packets timer">
  <open/>
  <group name="g"/>
  <bind name="b" group="g" source="$peer:6000" destination="$host:5004"/>
  <packet from="$peer:6000" to="$b.outside" arrives="$host:5004"/>
  <group group="g" lifetime="1"/>
  <wait expiry="g"/>
  <wait seconds="2.1"/>
  <group group="g" lifetime="0" expect="430"/>
  <packet from="$peer:6000" to="$b.outside" arrives="never" checks="simco1-expired-blocks"/>
</scenario>
