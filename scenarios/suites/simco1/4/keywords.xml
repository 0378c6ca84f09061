<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/4/keywords"
          title="Keywords are case-insensitive, and a tab separates fields"
          checks="simco1-grammar simco1-reply-format">
  <table>
    <row case="upper-case" line="GROUP $rid $g.gid 60"/>
    <row case="mixed-case" line="Bind $rid $g.gid 0 udp 1 $peer 6000 $host 5004 60"/>
    <row case="tabs" line="group\x09$rid\x09$g.gid\x0960"/>
    <row case="leading-zeroes" line="group 00$rid $g.gid 060"/>
    <row case="resv" line="RESV\x09$rid\x09$g.gid\x090\x09Udp\x091\x09$host\x095004\x0960"/>
    <row case="padded-fields" line="bind $rid $g.gid 00 UDP 01 $peer 06000 $host 05004 090"/>
    <row case="close" line="CLOSE\x09$rid"/>
  </table>
  <open/>
  <group name="g"/>
  <line text="{line}"/>
</scenario>
