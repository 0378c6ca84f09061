<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="pcp" id="pcp/7.4/quota-returns"
          title="Deleted mappings no longer count against a host's quota" checks="pcp-valid-request"
          needs="simulated">
  <open/>
  <map name="kept" port="$port+1"/>
  <map name="m"/>
  <map rule="m" lifetime="0"/>
  <pipeline repeat="16">
    <map rule="m" expect="MAP-SUCCESS" checks="pcp-valid-request"/>
    <map rule="m" lifetime="0"/>
  </pipeline>
</scenario>
