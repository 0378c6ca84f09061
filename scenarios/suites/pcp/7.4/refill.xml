<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="pcp" id="pcp/7.4/refill"
          title="A server that was full has its room back after the mappings have {how}"
          checks="pcp-valid-request" needs="simulated {needs}" tags="fill">
  <table>
    <row case="quota" how="been deleted" lifetime="0"/>
    <row case="ports" how="been deleted" lifetime="0" pool-size="4" needs="nat"/>
    <row case="expired" how="expired" lifetime="2" pool-size="4" needs="nat"/>
    <row case="suggested" how="been deleted" lifetime="0" pool-size="4" needs="nat" then="suggest"/>
  </table>
  <configure pool-size="{pool-size}"/>
  <open/>
  <fill most="7" within="60">
    <map name="m" port="$port+$i" expect="any"/>
  </fill>
  <pipeline each="m">
    <map rule="m" lifetime="{lifetime}"/>
  </pipeline>
  <wait each="m"/>
  <!-- Section 15 lets a server hold the ports back for minutes. -->
  <wait seconds="600"/>
  <map port="$port+11" lifetime="2" suggest="$m.outside-address"
       expect="MAP-SUCCESS NO_RESOURCES USER_EX_QUOTA" if="{then}=suggest"/>
  <wait seconds="600"/>
  <refill checks="pcp-valid-request"/>
</scenario>
