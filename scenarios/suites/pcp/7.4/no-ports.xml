<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="pcp" id="pcp/7.4/no-ports"
          title="A NAT that has run out of ports refuses, and later has them all back"
          checks="pcp-valid-request" needs="nat">
  <table>
    <row case="deleted" lifetime="0"/>
    <row case="expired" lifetime="2"/>
    <row case="port-suggested" lifetime="0" suggest="$a.outside"/>
    <row case="address-suggested" lifetime="0" suggest="$a.outside-address"/>
  </table>
  <configure pool-size="4"/>
  <open/>
  <map name="a"/>
  <map name="b" port="$port+1" expect="any"/>
  <map name="c" port="$port+2" expect="any"/>
  <map name="d" port="$port+3" expect="any"/>
  <map name="e" port="$port+4" expect="any"/>
  <map rule="a" lifetime="{lifetime}"/>
  <map rule="b" lifetime="{lifetime}" if="$b"/>
  <map rule="c" lifetime="{lifetime}" if="$c"/>
  <map rule="d" lifetime="{lifetime}" if="$d"/>
  <map rule="e" lifetime="{lifetime}" if="$e"/>
  <!-- Section 15 lets a server hold the ports back for minutes. -->
  <wait seconds="600"/>
  <map port="$port+5" suggest="{suggest}" expect="MAP-SUCCESS" checks="pcp-valid-request"/>
  <map port="$port+6" expect="MAP-SUCCESS" checks="pcp-valid-request" if="$b"/>
  <map port="$port+7" expect="MAP-SUCCESS" checks="pcp-valid-request" if="$c"/>
  <map port="$port+8" expect="MAP-SUCCESS" checks="pcp-valid-request" if="$d"/>
</scenario>
