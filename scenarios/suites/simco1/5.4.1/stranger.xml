<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.4.1/stranger"
          title="An agent without access is refused in another agent's group"
          checks="simco1-access">
  <table>
    <row case="refresh-group" line="group $rid $g.gid 60"/>
    <row case="remove-group" line="group $rid $g.gid 0"/>
    <row case="join-group" line="resv $rid $g.gid 0 UDP 1 $host 5006 60"/>
    <row case="remove-binding" line="bind $rid $g.gid $b.pid UDP 1 $peer 6000 $host 5004 0"/>
    <row case="through-own-group" line="bind $rid $own.gid $b.pid UDP 1 $peer 6000 $host 5004 0"/>
    <row case="refresh-binding" line="bind $rid $g.gid $b.pid UDP 1 $peer 6000 $host 5004 60"/>
    <row case="join-with-bind" line="bind $rid $g.gid 0 UDP 1 $peer 6000 $host 5008 60"/>
    <row case="change-binding" line="bind $rid $own.gid $b.pid UDP 1 $peer 6002 $host 5004 60"/>
    <row case="fail-a-check" line="bind $rid $own.gid $b.pid UDP 0 $peer 6000 $host 5004 60"/>
    <row case="refresh-reservation" line="resv $rid $own.gid $r.pid UDP 1 $host 5010 60"/>
    <row case="complete-reservation" line="bind $rid $own.gid $r.pid UDP 1 $peer 6000 $host 5010 60"/>
  </table>
  <open/>
  <group name="g"/>
  <bind name="b" group="g" source="$peer:6000" destination="$host:5004"/>
  <resv name="r" group="g" internal="$host:5010"/>
  <open role="stranger"/>
  <group agent="stranger" name="own"/>
  <line agent="stranger" text="{line}" expect="any"/>
  <bind rule="b"/>
  <resv rule="r"/>
</scenario>
