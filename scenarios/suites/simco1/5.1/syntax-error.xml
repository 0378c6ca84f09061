<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.1/syntax-error"
          title="A request that breaks the grammar gets 410, and the session goes on"
          checks="simco1-syntax-error">
  <table>
    <row case="group-short" line="group $rid 0"/>
    <row case="group-long" line="group $rid 0 0 0"/>
    <row case="negative" line="group $rid 0 -1"/>
    <row case="letters" line="group $rid 0 6o"/>
    <row case="hex" line="group $rid 0 0x10"/>
    <row case="close-long" line="close $rid now"/>
    <row case="open-short" line="open $rid SIMCO/1.0"/>
    <row case="open-long" line="open $rid SIMCO/1.0 0 0 0"/>
    <row case="bind-long" line="bind $rid $g.gid 0 UDP 1 $peer 6000 $host 5004 60 60"/>
    <row case="resv-as-bind" line="resv $rid $g.gid 0 UDP 1 $host 5004 $peer 6000 60"/>
    <row case="bind-as-resv" line="bind $rid $g.gid 0 UDP 1 $host 5004 60"/>
    <row case="three-parts" line="resv $rid $g.gid 0 UDP 1 10.0.1 5004 60" also="442"/>
    <row case="host-name" line="resv $rid $g.gid 0 UDP 1 host.invalid 5004 60" also="442"/>
    <row case="short-ipv6" line="resv $rid $g.gid 0 UDP 1 fd00::1 5004 60" also="442"/>
  </table>
  <open/>
  <group name="g"/>
  <line text="{line}" expect="410 {also}"/>
  <group lifetime="0"/>
</scenario>
