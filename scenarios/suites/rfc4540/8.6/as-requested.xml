<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.6/as-requested" title="The status of {type} also reports {what}"
          checks="status-values" needs="{needs} {wants}" ip="{ip}" tags="status wildcard">
  <table>
    <row case="per" type="per" role="owner"/>
    <row case="pdr" type="pdr" role="admin" needs="pdr"/>
  </table>
  <table>
    <row case="host-bits" what="the host bits behind a prefix" external="$peer/30:6000"
         wants="external-wildcard" ip="ipv4"/>
    <row case="range-of-any-port" what="the range of a wildcard port" external="$peer:*" range="3"
         wants="port-wildcard"/>
    <row case="protocols-only" what="a tuple of protocols only" external="*"
         wants="external-wildcard port-wildcard"/>
    <row case="ipv6-prefix" what="an IPv6 prefix" external="$peers:6000" wants="external-wildcard"
         ip="ipv6"/>
  </table>
  <open role="{role}"/>
  <request type="{type}" name="r" internal="$host:5004" external="{external}" range="{range}"/>
  <prs rule="r"/>
</scenario>
