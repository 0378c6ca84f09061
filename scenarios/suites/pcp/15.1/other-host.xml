<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="pcp" id="pcp/15.1/other-host"
          title="A deletion leaves another host's mapping with that port and nonce"
          checks="pcp-lifetime-held" needs="inside-hosts">
  <open/>
  <open role="stranger"/>
  <map name="m"/>
  <map rule="m" nonce="other" expect="refusal"/>
  <map agent="stranger" lifetime="0"/>
  <map rule="m" nonce="other" expect="any"/>
</scenario>
