<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.3.2/neighbours"
          title="The 530 for a group does not name the group made before or after it"
          checks="simco1-orphans-expire" tags="timer">
  <open/>
  <pipeline>
    <group name="before" lifetime="10"/>
    <group name="g" lifetime="1"/>
    <group name="after" lifetime="10"/>
  </pipeline>
  <!-- An orphan may end at any time (8.3), so its 530 does not stop the scenario. -->
  <drop/>
  <open agent="next"/>
  <wait seconds="3.3"/>
  <wait expiry="g"/>
  <group agent="next" group="g" lifetime="0" expect="430"/>
  <group agent="next" group="before" lifetime="0" expect="any"/>
  <group agent="next" group="after" lifetime="0" expect="any"/>
</scenario>
