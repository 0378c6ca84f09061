<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="pcp" id="pcp/11.3/nonce-with-option"
          title="An option does not spare a request the check of its nonce"
          checks="pcp-map-nonce">
  <table>
    <row case="prefer-failure" options="prefer-failure"/>
    <row case="filter" options="filter=$peer:6000"/>
    <row case="optional" options="option=230"/>
  </table>
  <open/>
  <map name="m"/>
  <map rule="m" nonce="other" suggest="$m.outside" options="{options}" expect="refusal"/>
</scenario>
