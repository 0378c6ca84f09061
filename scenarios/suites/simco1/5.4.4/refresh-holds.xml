<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.4.4/refresh-holds"
          title="A refreshed binding lasts past its first timeout"
          checks="simco1-refresh-holds" tags="packets timer">
  <open/>
  <group name="g"/>
  <bind name="b" group="g" source="$peer:6000" destination="$host:5004" lifetime="3"/>
  <keep rules="b" checks="simco1-refresh-holds"/>
  <bind rule="b"/>
  <bind name="control" group="g" source="$peer:6002" destination="$host:5006"/>
  <wait seconds="4.1"/>
  <bind rule="b"/>
  <packet from="$peer:6000" to="$b.outside" arrives="$host:5004"/>
</scenario>
