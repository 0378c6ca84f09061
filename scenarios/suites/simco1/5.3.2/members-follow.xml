<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.3.2/members-follow"
          title="A group's new timeout becomes that of its bindings"
          checks="simco1-members-follow" tags="packets timer">
  <open/>
  <group name="g"/>
  <bind name="b" group="g" source="$peer:6000" destination="$host:5004" lifetime="3"/>
  <keep rules="b" checks="simco1-members-follow"/>
  <group group="g" lifetime="100"/>
  <bind name="control" group="g" source="$peer:6002" destination="$host:5006"/>
  <wait seconds="4.1"/>
  <bind rule="b"/>
  <packet from="$peer:6000" to="$b.outside" arrives="$host:5004"/>
</scenario>
