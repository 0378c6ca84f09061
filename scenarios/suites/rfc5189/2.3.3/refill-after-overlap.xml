<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc5189/2.3.3/refill-after-overlap"
          title="A request that may conflict with a rule for its endpoints uses up no ports"
          checks="per-granted" needs="port-translation {needs}" slow="true"
          tags="history fill nat">
  <table>
    <row case="traditional" needs="!twice-nat"/>
    <row case="twice" needs="twice-nat"/>
  </table>
  <configure pool-size="16" if="simulated"/>
  <open/>
  <fill most="300" within="0.3">
    <per name="r" internal="$round-host:10000+$i" external="$round-peer:10000+$i" expect="any"/>
  </fill>
  <pipeline each="r">
    <plc rule="r" lifetime="0"/>
  </pipeline>
  <!-- Each endpoint gets two mappings. A NAT may find the conflict only after it has chosen one. -->
  <pipeline repeat="6">
    <per name="first" direction="out" internal="$round-host:5000+$i" external="$round-peer:7000+$i"
         expect="any"/>
    <prr name="second" expect="any"/>
  </pipeline>
  <pipeline each="second">
    <pea rule="second" direction="out" internal="$round-host:5000+$i" external="$round-peer:6000+$i"
         expect="0x0212 0x0350 0x0342 0x0348 0x0349 0x034A"/>
  </pipeline>
  <pipeline repeat="6">
    <per name="third" direction="out" internal="$round-host:5000+$i" external="$round-peer:6000+$i"
         expect="0x0212 0x0350 0x0342 0x0348 0x0349 0x034A"/>
  </pipeline>
  <pipeline each="first">
    <plc rule="first" lifetime="0"/>
  </pipeline>
  <pipeline each="second">
    <plc rule="second" lifetime="0"/>
  </pipeline>
  <pipeline each="third">
    <plc rule="third" lifetime="0"/>
  </pipeline>
  <refill checks="resources-return"/>
</scenario>
