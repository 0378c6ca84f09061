<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc5189/2.1.6/idle-timeout"
          title="A rule that no packet uses is ended early" checks="idle-timeout" level="semantic"
          tags="packets lifetime">
  <configure idle-timeout="30"/>
  <open/>
  <prr name="reserved" lifetime="200"/>
  <per name="busy" internal="$host:5004" external="$peer:6000" lifetime="200"/>
  <wait seconds="29"/>
  <prs rule="reserved"/>
  <packet from="$peer:6000" to="$busy.outside" arrives="$host:5004"/>
  <wait seconds="2"/>
  <are rule="reserved" lifetime="0" checks="idle-timeout"/>
  <prs rule="reserved" expect="no-such-rule"/>
  <wait seconds="27"/>
  <prs rule="busy" checks="idle-timeout"/>
  <wait seconds="2"/>
  <are rule="busy" lifetime="0" checks="idle-timeout"/>
  <packet from="$peer:6000" to="$busy.outside" arrives="never"/>
</scenario>
