<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc5189/2.1.6/restored-mappings"
          title="After a restart, the mappings of the old rules are still taken"
          checks="persistent-rules binding-unique" needs="persistent nat" tags="restart nat">
  <table>
    <row case="udp" protocol="udp"/>
    <row case="tcp" protocol="tcp"/>
  </table>
  <open agent="before"/>
  <per name="gap" protocol="{protocol}" internal="$host:5000" external="$peer:6002"/>
  <per name="first" protocol="{protocol}" internal="$host:5004" external="$peer:6000"/>
  <per name="twin" protocol="{protocol}" internal="$host:5004" external="$peer2:6000"/>
  <prr name="reserved" protocol="{protocol}" range="2"/>
  <prr name="second" protocol="{protocol}"/>
  <pea rule="second" protocol="{protocol}" internal="$host:5004" external="$peer2:6000"
       expect="any"/>
  <per protocol="{protocol}" internal="$host2:5002" external="$peer:6000"/>
  <plc rule="gap" lifetime="0"/>
  <keep rules="first twin reserved" checks="persistent-rules"/>
  <restart/>
  <open agent="after"/>
  <prs agent="after" rule="second"/>
  <!-- The twin still uses the mapping that the two shared, and the gap is too small for a pair. -->
  <plc agent="after" rule="first" lifetime="0"/>
  <pipeline repeat="4">
    <per agent="after" protocol="{protocol}" internal="$host2:5004+$i+$i" external="$peer2:6000"
         range="2"/>
    <per agent="after" protocol="{protocol}" internal="$host2:5104+$i" external="$peer2:6000"/>
  </pipeline>
  <pea agent="after" rule="reserved" protocol="{protocol}" range="2" internal="$host:5008"
       external="$peer2:6000"/>
  <prs agent="after" rule="twin"/>
</scenario>
