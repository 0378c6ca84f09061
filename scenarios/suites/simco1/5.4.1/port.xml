<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.4.1/port"
          title="A port above 65535 gets 444"
          checks="simco1-port-check">
  <table>
    <row case="internal" line="bind $rid $g.gid 0 UDP 1 $peer 6000 $host 70542 60"/>
    <row case="external" line="bind $rid $g.gid 0 UDP 1 $peer 65536 $host 5006 60"/>
    <row case="not-octal" line="bind $rid $g.gid 0 UDP 1 $peer 6000 $host 0100000 60"/>
    <row case="reservation" line="resv $rid $g.gid 0 UDP 1 $host 70542 60"/>
  </table>
  <open/>
  <group name="g"/>
  <bind name="b" group="g" source="$peer:6000" destination="$host:5004"/>
  <resv group="g" internal="$host:5010"/>
  <line text="{line}" expect="444"/>
</scenario>
