<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.4.1/protocol"
          title="An unknown protocol is refused"
          checks="simco1-protocol-check">
  <table>
    <row case="name" protocol="SCTP"/>
    <row case="number" protocol="17"/>
  </table>
  <open/>
  <group name="g"/>
  <line text="bind $rid $g.gid 0 {protocol} 1 $peer 6000 $host 5004 60" expect="410 443"/>
</scenario>
