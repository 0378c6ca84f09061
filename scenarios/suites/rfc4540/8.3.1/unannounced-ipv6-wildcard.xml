<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.3.1/unannounced-ipv6-wildcard"
          title="{type} with an {side} IPv6 /{length} is refused unless that is announced"
          needs="{needs} !{side}-wildcard" ip="ipv6" tags="wildcard refusal">
  <table>
    <row case="per" type="per" role="owner"/>
    <row case="pea" type="pea" role="owner"/>
    <row case="pdr" type="pdr" role="admin" needs="pdr"/>
  </table>
  <!-- 32 is the full length of an IPv4 address. -->
  <table>
    <row case="internal-127" side="internal" length="127" internal="/127"/>
    <row case="external-127" side="external" length="127" external="/127"/>
    <row case="internal-32" side="internal" length="32" internal="/32"/>
    <row case="external-32" side="external" length="32" external="/32"/>
  </table>
  <open role="{role}"/>
  <prr name="r" if="{type}=pea"/>
  <request type="{type}" rule="r" internal="$host2{internal}:5004" external="$peer2{external}:6000"
           expect="any"/>
</scenario>
