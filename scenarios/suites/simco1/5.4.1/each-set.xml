<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.4.1/each-set"
          title="{what} is refused in each set of each request, for {protocol}"
          checks="{checks}">
  <table>
    <row case="port" what="Port 65536" port="65536" nosp="1" codes="444" checks="simco1-port-check"/>
    <row case="past-the-end" what="A range that ends at port 65536" port="65535" nosp="2" codes="446 444 441"
         checks="simco1-nosp-check"/>
    <row case="nosp" what="NOSP 0" port="5004" nosp="0" codes="446" checks="simco1-nosp-check"/>
  </table>
  <table>
    <row case="udp" protocol="UDP"/>
    <row case="tcp" protocol="TCP"/>
  </table>
  <open/>
  <group name="g"/>
  <line text="resv $rid $g.gid 0 {protocol} {nosp} $host {port} 60" expect="{codes}"/>
  <line text="bind $rid $g.gid 0 {protocol} {nosp} $peer {port} $host 5004 60" expect="{codes}"/>
  <line text="bind $rid $g.gid 0 {protocol} {nosp} $peer 6000 $host {port} 60" expect="{codes}"/>
  <line text="bind $rid $g.gid 0 {protocol} {nosp} $host {port} $peer 6000 60" expect="{codes}"/>
  <line text="bind $rid $g.gid 0 {protocol} {nosp} $host 5004 $peer {port} 60" expect="{codes}"/>
</scenario>
