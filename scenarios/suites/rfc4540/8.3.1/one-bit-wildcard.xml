<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.3.1/one-bit-wildcard"
          title="A prefix that leaves one bit open is a wildcard" checks="wildcard-support"
          needs="{needs}" ip="ipv4" tags="wildcard refusal">
  <table>
    <row case="internal" needs="!internal-wildcard" internal="$host2/31:5004"
         external="$peer:6000"/>
    <row case="external" needs="!external-wildcard" internal="$host:5004"
         external="$peer2/31:6000"/>
  </table>
  <open/>
  <per internal="{internal}" external="{external}" expect="refusal"/>
</scenario>
