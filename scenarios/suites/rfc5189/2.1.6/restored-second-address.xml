<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc5189/2.1.6/restored-second-address"
          title="After a restart, a host's second address is not given to another host"
          needs="persistent nat !port-translation" tags="restart nat">
  <open agent="before"/>
  <per name="first" internal="$host:1024" external="$peer2:6000"/>
  <prr name="second"/>
  <pea rule="second" internal="$host:1024" external="$peer:6000"/>
  <prr name="third"/>
  <restart/>
  <open agent="after"/>
  <prs agent="after" rule="second"/>
  <per agent="after" internal="$host2:1024" external="$peer:6000"/>
</scenario>
