<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc5189/2.3.8/last-room"
          title="A full middlebox keeps its rules, and grants its last room only as requested"
          tags="history fill">
  <configure max-rules="24" pool-size="16" if="simulated"/>
  <open/>
  <per name="oldest" internal="$host:5004" external="$peer:6000"/>
  <prr name="place"/>
  <fill most="300" within="0.5">
    <prr name="r" expect="any"/>
  </fill>
  <prs rule="oldest"/>
  <plc rule="oldest" lifetime="60"/>
  <prl expect="any"/>
  <plc rule="place" lifetime="0"/>
  <!-- One port is free. A grant must still have the range and parity that were asked for. -->
  <prr name="last" range="2" expect="any"/>
  <plc rule="last" lifetime="0" if="$last"/>
  <prr name="odd" parity="odd" expect="any"/>
  <plc rule="odd" lifetime="0" if="$odd"/>
  <prr name="even" parity="even" expect="any"/>
  <plc rule="even" lifetime="0" if="$even"/>
  <per name="pair" internal="$host2:5004" external="$peer:6000" range="2" expect="any"/>
  <plc rule="pair" lifetime="0" if="$pair"/>
  <per name="same" internal="$host2:5007" external="$peer:6001" parity="same" expect="any"/>
  <plc rule="same" lifetime="0" if="$same"/>
  <per internal="$host2:5008" external="$peer:6002" parity="same" expect="any"/>
  <prl expect="any"/>
</scenario>
