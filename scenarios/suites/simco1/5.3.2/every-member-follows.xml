<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.3.2/every-member-follows"
          title="A group's new timeout becomes that of a reservation, and of each of many bindings"
          checks="simco1-members-follow" tags="history">
  <open/>
  <group name="g"/>
  <resv name="reserved" group="g" internal="$host:5002" lifetime="3"/>
  <pipeline repeat="17">
    <bind name="b" group="g" source="$peer:6000" destination="$host:10000+$i" lifetime="3"
          expect="any"/>
  </pipeline>
  <keep rules="reserved b" checks="simco1-members-follow"/>
  <group group="g" lifetime="100"/>
  <wait seconds="4.1"/>
  <resv rule="reserved"/>
  <bind rule="b" if="$b"/>
</scenario>
