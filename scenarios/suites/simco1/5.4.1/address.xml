<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.4.1/address"
          title="An address that cannot exist gets 442"
          checks="simco1-address-check">
  <table>
    <row case="source" line="bind $rid $g.gid 0 UDP 1 454.51.100.1 6000 $host 5004 60"/>
    <row case="destination" line="bind $rid $g.gid 0 UDP 1 $host 5004 198.51.100.256 6000 60"/>
    <row case="reservation" line="resv $rid $g.gid 0 UDP 1 10.0.0.999 5004 60"/>
    <row case="second-part" line="bind $rid $g.gid 0 UDP 1 198.256.100.1 6000 $host 5004 60"/>
    <row case="third-part" line="bind $rid $g.gid 0 UDP 1 $host 5004 198.51.356.1 6000 60"/>
    <row case="internal-source" line="bind $rid $g.gid 0 UDP 1 10.0.0.256 5004 $peer 6000 60"/>
    <row case="internal-destination" line="bind $rid $g.gid 0 UDP 1 $peer 6000 10.0.0.257 5004 60"/>
    <row case="no-time" line="resv $rid $g.gid 0 UDP 1 10.0.0.256 5004 0"/>
  </table>
  <open/>
  <group name="g"/>
  <line text="{line}" expect="442"/>
</scenario>
