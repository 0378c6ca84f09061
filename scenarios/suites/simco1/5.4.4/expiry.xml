<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.4.4/expiry"
          title="A binding expires with 540, and its group stays"
          checks="simco1-binding-expiry" tags="packets timer">
  <open/>
  <group name="g"/>
  <bind name="b" group="g" source="$peer:6000" destination="$host:5004"/>
  <packet from="$peer:6000" to="$b.outside" arrives="$host:5004"/>
  <bind rule="b" lifetime="1"/>
  <wait expiry="b"/>
  <wait seconds="2.1"/>
  <packet from="$peer:6000" to="$b.outside" arrives="never" checks="simco1-expired-blocks"/>
  <bind rule="b" lifetime="0" expect="440"/>
  <group group="g"/>
</scenario>
