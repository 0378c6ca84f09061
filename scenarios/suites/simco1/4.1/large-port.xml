<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/4.1/large-port"
          title="An oversized port or NOSP is refused"
          checks="simco1-large-numbers">
  <table>
    <row case="port-2-to-32" nosp="1" port="4294972300"/>
    <row case="port-2-to-64" nosp="1" port="18446744073709556620"/>
    <row case="nosp-2-to-32" nosp="4294967297" port="5004"/>
  </table>
  <open/>
  <group name="g"/>
  <line text="bind $rid $g.gid 0 UDP {nosp} $peer 6000 $host {port} 60" expect="410 444 446 441"/>
</scenario>
