<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc5189/4.1/explore"
          title="The first worked example: an agent that takes over explores groups and rules"
          checks="agent-failover group-list group-status" tags="example group">
  <open agent="failing"/>
  <prr name="elsewhere"/>
  <prr name="pid1"/>
  <per name="pid2" group="pid1" direction="in" internal="$host:5004" external="$peer:*"
       if="port-wildcard"/>
  <per name="pid2" group="pid1" direction="in" internal="$host:5004" external="$peer:6000"
       if="!port-wildcard"/>
  <per name="pid3" group="pid1" direction="out" internal="$host:5006" external="$peer:6002"/>
  <per name="pid4" group="pid1" direction="both" protocol="tcp" internal="$host:5008"
       external="$peer:6004"/>
  <drop reset="true"/>
  <open agent="backup"/>
  <gl agent="backup" includes="elsewhere pid1" checks="group-list"/>
  <gs agent="backup" group="pid1" members="pid1 pid2 pid3 pid4" checks="group-status"/>
  <prs agent="backup" rule="pid1" expect="0x0221"/>
  <prs agent="backup" rule="pid2" expect="0x0223"/>
  <prs agent="backup" rule="pid3" expect="0x0223"/>
  <prs agent="backup" rule="pid4" expect="0x0223"/>
  <plc agent="backup" rule="pid4" lifetime="30" checks="agent-failover"/>
</scenario>
