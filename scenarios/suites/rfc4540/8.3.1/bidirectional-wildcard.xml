<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.3.1/bidirectional-wildcard"
          title="A bidirectional {type} with {what} is refused" checks="bidirectional-wildcard"
          needs="{needs}" ip="{ip}" tags="wildcard refusal">
  <table>
    <row case="per" type="per" expect="refusal"/>
    <row case="pea" type="pea" expect="any"/>
  </table>
  <table>
    <row case="internal-prefix" what="an internal prefix" needs="internal-wildcard"
         internal="$hosts:5004" external="$peer:6000"/>
    <row case="external-prefix" what="an external prefix" needs="external-wildcard"
         internal="$host:5004" external="$peers:6000"/>
    <row case="ipv6-prefix" what="an IPv6 prefix above 32 bits" needs="external-wildcard" ip="ipv6"
         internal="$host:5004" external="$peers:6000"/>
    <row case="internal-port" what="any internal port" needs="port-wildcard" internal="$host:*"
         external="$peer:6000"/>
    <row case="external-port" what="any external port" needs="port-wildcard" internal="$host:5004"
         external="$peer:*"/>
    <row case="protocols-only" what="a tuple of protocols only"
         needs="external-wildcard port-wildcard" internal="$host:5004" external="*"/>
    <row case="one-bit" what="an external /31" needs="external-wildcard" ip="ipv4"
         internal="$host:5004" external="$peer2/31:6000"/>
    <row case="tcp" what="any external TCP port" needs="port-wildcard" protocol="tcp"
         internal="$host:5004" external="$peer:*"/>
  </table>
  <open/>
  <prr name="r" protocol="{protocol}" if="{type}=pea"/>
  <request type="{type}" rule="r" direction="both" internal="{internal}" external="{external}"
           protocol="{protocol}" expect="{expect}"/>
</scenario>
