<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/4.1/large-binding-timeout"
          title="An oversized timeout in a refresh or a resv is capped or refused, and never wraps"
          checks="simco1-large-numbers">
  <table>
    <row case="2-to-31" seconds="2147483648"/>
    <row case="2-to-32" seconds="4294967296"/>
    <row case="2-to-64" seconds="18446744073709551616"/>
  </table>
  <open/>
  <group name="g"/>
  <bind name="b" group="g" source="$peer:6000" destination="$host:5004"/>
  <line text="bind $rid $g.gid $b.pid UDP 1 $peer 6000 $host 5004 {seconds}" expect="242 410"/>
  <line text="group $rid $g.gid {seconds}" expect="231 410"/>
  <line text="resv $rid $g.gid 0 UDP 1 $host 5006 {seconds}" expect="any"/>
</scenario>
