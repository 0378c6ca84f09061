<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.3.1/irrelevant-fields"
          title="With {what}, the rule is as wide as its wildcard" checks="irrelevant-fields"
          needs="{needs}" alone="{alone}" tags="wildcard packets">
  <table>
    <row case="ports" what="ports beside protocol 0" protocol="any" external="$peer:6000"
         from="$peer:7000" port=":5009" needs="port-wildcard" alone="true"/>
    <row case="host-bits" what="host bits behind a prefix" protocol="udp" external="$peer/30:6000"
         from="$peer2:6000" needs="external-wildcard external-ipv4 !protocol-translation"/>
  </table>
  <open/>
  <per name="r" protocol="{protocol}" internal="$host:5004" external="{external}"
       checks="irrelevant-fields"/>
  <prs rule="r"/>
  <packet from="{from}" to="$r.outside-address:5009" arrives="$host:5009" checks="irrelevant-fields"
          if="{protocol}=any"/>
  <packet from="{from}" to="$r.outside" arrives="$host:5004" checks="irrelevant-fields"
          if="{protocol}=udp"/>
</scenario>
