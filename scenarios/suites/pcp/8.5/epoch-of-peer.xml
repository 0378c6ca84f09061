<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="pcp" id="pcp/8.5/epoch-of-peer"
          title="The response to a PEER has the same epoch as any other"
          checks="pcp-epoch-advances">
  <open/>
  <!-- A target's epoch has grown during the scenarios without PEER, which come first. -->
  <wait seconds="5" if="simulated"/>
  <peer remote="$peer:6000" expect="any"/>
</scenario>
