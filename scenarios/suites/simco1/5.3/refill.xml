<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.3/refill"
          title="A full box has its groups back after {how}" checks="simco1-resources-return"
          tags="history fill">
  <table>
    <row case="removed" how="they are removed" lifetime="0"/>
    <row case="with-members" how="they are removed with their members" lifetime="0" first="bind"/>
    <row case="refreshed-first" how="they are refreshed and removed" lifetime="0" first="refresh"/>
    <row case="no-time" how="requests with timeout 0" lifetime="0" then="zero"/>
    <row case="expired" how="they expire" lifetime="1"/>
  </table>
  <configure max-rules="24" if="simulated"/>
  <open/>
  <fill most="1100" checks="simco1-resources-return">
    <group name="g" expect="any"/>
  </fill>
  <pipeline each="g" if="{first}=refresh">
    <group group="g" lifetime="60"/>
  </pipeline>
  <pipeline each="g">
    <bind group="g" source="$peer:6000" destination="$host:5004" expect="any" if="{first}=bind"/>
    <group group="g" lifetime="{lifetime}"/>
  </pipeline>
  <wait each="g"/>
  <pipeline repeat="20" if="{then}=zero">
    <group lifetime="0"/>
  </pipeline>
  <refill checks="simco1-resources-return"/>
</scenario>
