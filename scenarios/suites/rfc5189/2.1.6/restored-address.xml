<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc5189/2.1.6/restored-address"
          title="After a restart, an old rule's address is not given to another host"
          checks="{checks}" ip="{ip}" needs="persistent nat port-wildcard simulated" tags="restart nat">
  <table>
    <row case="usual" checks="binding-unique"/>
    <row case="ipv6" ip="ipv6"/>
  </table>
  <open agent="before"/>
  <per name="whole" protocol="any" internal="$host:*" external="$peer:*" expect="any"/>
  <restart/>
  <open agent="after"/>
  <prs agent="after" rule="whole" expect="any" if="$whole"/>
  <pipeline repeat="4" stride="32">
    <per agent="after" internal="$host2:5000+$i" external="$peer:6000" range="32" expect="any"/>
  </pipeline>
</scenario>
