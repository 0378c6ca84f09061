<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="pcp" id="pcp/15/expiry"
          title="An expired mapping is free for another client"
          checks="pcp-lifetime-expiry" slow="true">
  <open/>
  <map name="m" lifetime="8"/>
  <wait expiry="m"/>
  <map nonce="other" checks="pcp-lifetime-expiry"/>
</scenario>
