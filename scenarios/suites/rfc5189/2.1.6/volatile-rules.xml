<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc5189/2.1.6/volatile-rules"
          title="A middlebox without persistence serves again after a restart" checks="se-opens"
          needs="!persistent" tags="packets restart">
  <open agent="before"/>
  <per name="old" internal="$host:5004" external="$peer:6000"/>
  <restart/>
  <packet from="$peer:6000" to="$old.outside" arrives="never" checks="deleted-rule-blocks"
          if="simulated"/>
  <open agent="after"/>
  <per agent="after" internal="$host2:5004" external="$peer2:6000"/>
</scenario>
