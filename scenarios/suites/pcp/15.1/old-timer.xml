<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="pcp" id="pcp/15.1/old-timer"
          title="The lifetime of a deleted mapping does not end a later one"
          checks="pcp-lifetime-held" tags="history" slow="true">
  <open/>
  <map name="old" lifetime="4"/>
  <map name="clock" port="$port+1" lifetime="4"/>
  <map rule="old" lifetime="0"/>
  <map name="m" lifetime="600"/>
  <map rule="m" nonce="other" expect="refusal"/>
  <wait expiry="clock"/>
  <map rule="m" nonce="other" expect="any"/>
</scenario>
