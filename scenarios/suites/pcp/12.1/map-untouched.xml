<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="pcp" id="pcp/12.1/map-untouched"
          title="A PEER for no time leaves the MAP of its port"
          checks="pcp-lifetime-held">
  <open/>
  <map name="m"/>
  <map rule="m" nonce="other" expect="refusal"/>
  <peer remote="$peer:6000" lifetime="0" expect="any"/>
  <map rule="m" nonce="other" expect="any"/>
</scenario>
