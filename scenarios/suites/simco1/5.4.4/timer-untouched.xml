<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.4.4/timer-untouched"
          title="Requests that are refused, or are for others, do not {what} a binding"
          checks="{checks}" tags="timer">
  <table>
    <row case="extend" what="extend" own="2" asked="60" checks="simco1-binding-expiry"/>
    <row case="shorten" what="shorten" own="60" asked="1" checks="simco1-resv-on-binding"/>
  </table>
  <open/>
  <group name="g"/>
  <group name="other"/>
  <bind name="b" group="g" source="$peer:6000" destination="$host:5004" lifetime="{own}"/>
  <bind name="twin" group="g" source="$peer2:6000" destination="$host:5004" lifetime="{asked}" expect="any"/>
  <keep rules="b g" checks="{checks}" if="{what}=shorten"/>
  <pipeline>
    <resv rule="b" lifetime="{asked}" expect="411"/>
    <bind rule="b" gid="$unused-gid" lifetime="{asked}" expect="430"/>
    <line text="bind $rid $g.gid $b.pid UDP 1 $peer 6000 $host 5004 {asked} 0" expect="410"/>
    <group group="other" lifetime="{asked}"/>
    <hello authentication="repeated"/>
  </pipeline>
  <wait expiry="b" if="{what}=extend"/>
  <wait seconds="3.1" if="{what}=shorten"/>
  <bind rule="b" if="{what}=shorten"/>
</scenario>
