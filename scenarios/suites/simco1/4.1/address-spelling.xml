<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/4.1/address-spelling"
          title="An address may have leading zeroes and upper case: {case}"
          checks="simco1-grammar">
  <table>
    <row case="ipv4" internal="$host" external="192.000.002.089"/>
    <row case="ipv6" internal="$host6" external="2001:0DB8:00Ab:0000:0:0:0:00Cd"/>
  </table>
  <open/>
  <group name="g"/>
  <!-- The box may refuse the address, but not as a syntax error. Timeout 0 makes no binding. -->
  <line text="bind $rid $g.gid 0 UDP 1 {external} 6000 {internal} 5004 0" expect="any"/>
</scenario>
