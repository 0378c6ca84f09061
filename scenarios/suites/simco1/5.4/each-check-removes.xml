<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.4/each-check-removes"
          title="{what} in a {how} removes what it names"
          checks="simco1-failure-removes" alone="true">
  <table>
    <row case="address" what="An invalid address" set="10.0.0.256 5004"/>
    <row case="port" what="An invalid port" set="$host 65536"/>
  </table>
  <table>
    <row case="reservation" how="reservation's refresh" first="resv" then="resv"/>
    <row case="completion" how="completion" first="resv" then="bind"/>
    <row case="binding" how="binding's refresh" first="bind" then="bind"/>
  </table>
  <open/>
  <group name="g"/>
  <request type="{first}" name="b" group="g" internal="$host:5004" source="$peer:6000"
           destination="$host:5004"/>
  <line text="resv $rid $g.gid $b.pid UDP 1 {set} 60" expect="refusal" if="{then}=resv"/>
  <line text="bind $rid $g.gid $b.pid UDP 1 $peer 6000 {set} 60" expect="refusal" if="{then}=bind"/>
  <request type="{first}" rule="b" lifetime="0" expect="440" if="!$reply=410"/>
</scenario>
