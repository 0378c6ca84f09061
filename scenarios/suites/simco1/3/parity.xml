<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/3/parity"
          title="A NAT that keeps parity also does so with freed ports"
          checks="simco1-nat-set" needs="port-translation" tags="history fill">
  <open/>
  <group name="g"/>
  <!-- Runs of one parity, which no NAT keeps by chance (ruling 102). -->
  <fill most="40" stride="16">
    <resv name="r" group="g" internal="$host:30001+$i" expect="any"/>
    <resv name="r" group="g" internal="$host:30005+$i" expect="any"/>
    <resv name="r" group="g" internal="$host:30009+$i" expect="any"/>
    <resv name="r" group="g" internal="$host:30013+$i" expect="any"/>
    <resv name="r" group="g" internal="$host:31000+$i" expect="any"/>
    <resv name="r" group="g" internal="$host:31004+$i" expect="any"/>
    <resv name="r" group="g" internal="$host:31008+$i" expect="any"/>
    <resv name="r" group="g" internal="$host:31012+$i" expect="any"/>
  </fill>
  <pipeline each="r">
    <resv rule="r" lifetime="0"/>
  </pipeline>
  <pipeline repeat="8" stride="2">
    <bind group="g" source="$peer:6000" destination="$host:20001+$i" expect="any"/>
  </pipeline>
  <!-- Each kind of request, with ports of both parities. -->
  <pipeline repeat="2">
    <resv group="g" protocol="tcp" internal="$host:21000+$i" expect="any"/>
    <bind group="g" protocol="tcp" source="$peer:6000" destination="$host:22000+$i" expect="any"/>
    <bind group="g" source="$host:23000+$i" destination="$peer:6000" expect="any"/>
    <bind group="g" source="$peer:6001" destination="$host:24000+$i" expect="any"/>
  </pipeline>
  <pipeline repeat="2" stride="5">
    <bind group="g" range="2" source="$peer:6000" destination="$host:25000+$i" expect="any"/>
    <bind group="g" range="3" source="$host:26000+$i" destination="$peer:6001" expect="any"/>
    <resv group="g" range="2" internal="$host:28000+$i" expect="any"/>
    <resv group="g" range="3" internal="$host:27000+$i" expect="any"/>
  </pipeline>
</scenario>
