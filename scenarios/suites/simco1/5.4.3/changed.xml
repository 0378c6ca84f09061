<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.4.3/changed"
          title="A refresh with other parameters gets 445 and removes the reservation"
          checks="simco1-modification simco1-failure-removes">
  <table>
    <row case="address" internal="$host2:5004"/>
    <row case="port" internal="$host:5006"/>
    <row case="protocol" protocol="tcp"/>
    <row case="nosp" range="2"/>
    <row case="next-port" internal="$host:5005"/>
    <row case="port-plus-256" internal="$host:5260"/>
  </table>
  <open/>
  <group name="g"/>
  <resv name="r" group="g" internal="$host:5004"/>
  <resv rule="r" internal="{internal}" protocol="{protocol}" range="{range}" expect="445"/>
  <resv rule="r" lifetime="0" expect="440"/>
</scenario>
