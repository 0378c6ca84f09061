<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="pcp" id="pcp/11.1/grant"
          title="A MAP gets a lifetime and an external endpoint, whatever lifetime it asks for"
          checks="pcp-map-grant">
  <table>
    <row case="1" lifetime="1"/>
    <row case="3600" lifetime="3600"/>
    <row case="65536" lifetime="65536"/>
    <row case="longest" lifetime="4294967295"/>
  </table>
  <open/>
  <map lifetime="{lifetime}"/>
</scenario>
