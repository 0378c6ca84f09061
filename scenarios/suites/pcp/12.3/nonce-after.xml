<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="pcp" id="pcp/12.3/nonce-after"
          title="Another nonce does not renew an outbound mapping {when}"
          checks="pcp-peer-nonce" tags="history">
  <table>
    <row case="renewal" when="after a renewal" path="renewal" nonce="other"/>
    <row case="deletion" when="after a MAP for its port has ended" path="map" nonce="other"/>
    <row case="tcp" when="for TCP" protocol="tcp" nonce="other"/>
    <row case="last-octet" when="if only its last bit differs" offset="35"/>
  </table>
  <open/>
  <peer name="p" protocol="{protocol}" remote="$peer:6000"/>
  <peer rule="p" lifetime="90" if="{path}=renewal"/>
  <map if="{path}=map"/>
  <map lifetime="0" expect="any" if="{path}=map"/>
  <peer rule="p" nonce="{nonce}" flip="{offset}" expect="refusal"/>
</scenario>
