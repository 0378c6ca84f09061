<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.3.2/timer-untouched"
          title="Requests for its members, or for other groups, do not extend a group"
          checks="simco1-group-expiry" slow="true" tags="timer">
  <open/>
  <group name="other"/>
  <group name="g" lifetime="4"/>
  <wait seconds="2.8"/>
  <pipeline>
    <group group="other"/>
    <hello authentication="repeated"/>
    <line text="group $rid $g.gid 60 60" expect="410"/>
    <resv name="r" group="g" internal="$host:5004" lifetime="3" expect="any"/>
    <bind name="b" group="g" source="$peer:6000" destination="$host:5006" lifetime="3" expect="any"/>
  </pipeline>
  <bind rule="b" lifetime="3" expect="any" if="$b"/>
  <bind rule="r" source="$peer:6000" destination="$host:5004" lifetime="3" expect="any" if="$r"/>
  <bind rule="b" lifetime="0" expect="any" if="$b"/>
  <wait seconds="3.3"/>
  <wait expiry="g"/>
  <group group="g" expect="430"/>
</scenario>
