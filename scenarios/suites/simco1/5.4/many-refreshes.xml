<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.4/many-refreshes"
          title="A group, a reservation and a binding can be refreshed again and again"
          checks="simco1-refresh simco1-group-refresh" tags="history">
  <open/>
  <group name="g"/>
  <bind name="b" group="g" source="$peer:6000" destination="$host:5004"/>
  <resv name="r" group="g" internal="$host:5006"/>
  <pipeline repeat="20" if="!fast|simulated">
    <bind rule="b"/>
    <resv rule="r"/>
    <group group="g"/>
  </pipeline>
  <pipeline repeat="260" if="fast !simulated">
    <bind rule="b"/>
    <resv rule="r"/>
    <group group="g"/>
  </pipeline>
</scenario>
