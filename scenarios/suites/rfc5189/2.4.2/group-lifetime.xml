<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc5189/2.4.2/group-lifetime"
          title="A group's members are shortened together, then ended together"
          checks="group-lifetime-change" tags="packets group">
  <open/>
  <prr name="a" lifetime="60"/>
  <per name="b" group="a" internal="$host:5004" external="$peer:6000" lifetime="80"/>
  <per name="apart" internal="$host2:5004" external="$peer2:6000"/>
  <glc group="a" lifetime="15" checks="group-lifetime-change"/>
  <prs rule="a"/>
  <prs rule="b"/>
  <glc group="a" lifetime="0" checks="group-lifetime-change"/>
  <gl includes="apart" excludes="a" checks="group-list"/>
  <packet from="$peer:6000" to="$b.outside" arrives="never" checks="deleted-rule-blocks"/>
</scenario>
