<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/8.2/own-accord"
          title="A session that {what} keeps its group, or gets 520 and loses it"
          checks="simco1-bind" slow="{slow}" tags="timer">
  <table>
    <row case="idle" what="is idle for 12 s" seconds="12.5" slow="true"/>
    <row case="errors" what="sends invalid lines" seconds="0.05" errors="yes"/>
  </table>
  <open may-end="true"/>
  <group name="g"/>
  <bind name="b" group="g" source="$peer:6000" destination="$host:5004"/>
  <pipeline repeat="12" if="{errors}=yes">
    <line text="group $rid" expect="any"/>
    <line text="status $rid" expect="any"/>
    <line text="status" expect="any"/>
  </pipeline>
  <wait seconds="{seconds}"/>
  <group name="kept" group="g" expect="any" if="connected"/>
  <wait expiry="g" if="!$kept"/>
  <wait seconds="2.1" if="!$kept"/>
  <open agent="next" if="!$kept"/>
  <bind agent="next" rule="b" expect="refusal" if="!$kept"/>
  <group agent="next" group="g" lifetime="0" expect="refusal" if="!$kept"/>
</scenario>
