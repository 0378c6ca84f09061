<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="pcp" id="pcp/7.3/error-deletes-nothing"
          title="A refused deletion leaves the mapping"
          checks="pcp-error-no-effect">
  <table>
    <row case="option" options="option=127"/>
    <row case="nonce" nonce="other"/>
    <row case="filter" options="filter=$peer:6000"/>
    <row case="address" client="$host2"/>
  </table>
  <open/>
  <map name="m"/>
  <map rule="m" nonce="other" expect="refusal"/>
  <map rule="m" lifetime="0" options="{options}" nonce="{nonce}" client="{client}" expect="refusal"/>
  <map rule="m" nonce="other" expect="refusal" checks="pcp-error-no-effect"/>
</scenario>
