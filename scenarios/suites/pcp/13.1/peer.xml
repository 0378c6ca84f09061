<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="pcp" id="pcp/13.1/peer"
          title="THIRD_PARTY works with PEER too"
          checks="pcp-third-party pcp-option-echo" needs="inside-hosts">
  <open/>
  <!-- Once a PEER has been served, NOT_AUTHORIZED cannot mean that the opcode is turned off. -->
  <peer port="$port+2" remote="$peer:6000"/>
  <peer remote="$peer:6000" options="third-party=$host2"/>
</scenario>
