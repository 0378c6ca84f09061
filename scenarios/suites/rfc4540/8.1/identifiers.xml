<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.1/identifiers"
          title="Every rule gets its own PID and, unless it names one, its own group"
          checks="pid-unique group-new" tags="reserve enable">
  <open/>
  <prr name="a"/>
  <per name="b" internal="$host:5004" external="$peer:6000"/>
  <prr name="c" protocol="tcp"/>
  <plc rule="a" lifetime="0"/>
  <per name="d" internal="$host2:5004" external="$peer2:6000"/>
  <pipeline repeat="12">
    <prr/>
    <per internal="$host:7000+$i" external="$peer:6000"/>
  </pipeline>
  <prs rule="b"/>
  <prs rule="c"/>
  <prs rule="d"/>
</scenario>
