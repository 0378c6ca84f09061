<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="pcp" id="pcp/11.3/address-suggestion"
          title="A MAP that suggests only an address gets a port too"
          checks="pcp-map-grant pcp-suggestion-harmless" needs="nat">
  <table>
    <row case="in-use" address="$m.outside-address"/>
    <row case="next" address="$m.outside-address+1"/>
  </table>
  <open/>
  <map name="m"/>
  <map port="$port+1" suggest="{address}"/>
</scenario>
