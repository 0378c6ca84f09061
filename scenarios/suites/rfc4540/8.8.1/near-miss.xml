<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.8.1/near-miss"
          title="A disable rule for {what} does not end the rule" checks="pdr-spares-others"
          needs="pdr {needs}" ip="{ip}" tags="packets disable">
  <table>
    <row case="ports-below" what="the ports just below" internal="$host:5002" external="$peer:5998"
         range="2"/>
    <row case="ports-above" what="the ports just above" internal="$host:5007" external="$peer:6003"
         range="2"/>
    <row case="other-internal-port" what="another internal port" internal="$host:5007"
         external="$peer:6000"/>
    <row case="other-external-port" what="another external port" internal="$host:5004"
         external="$peer:6003"/>
    <row case="other-host" what="another host" internal="$host2:5004" external="$peer:6000"/>
    <row case="other-peer" what="another peer" internal="$host:5004" external="$peer2:6000"/>
    <row case="other-protocol" what="TCP" internal="$host:5004" external="$peer:6000"
         protocol="tcp"/>
    <row case="next-prefix" what="the next prefix" needs="external-wildcard" internal="$host:5004"
         external="$peers+4:6000"/>
    <row case="other-ipv6-host" what="another IPv6 host" ip="ipv6" internal="$host2:5004"
         external="$peer:6000"/>
    <row case="other-ipv6-peer" what="another IPv6 peer" ip="ipv6" internal="$host:5004"
         external="$peer2:6000"/>
    <row case="any-port-other-host" what="any port of another host" needs="port-wildcard"
         internal="$host2:*" external="$peer:*"/>
    <row case="any-tcp-port" what="any TCP port" needs="port-wildcard" internal="$host:*"
         external="$peer:*" protocol="tcp"/>
    <row case="any-protocol-other-peer" what="any protocol with another peer" needs="port-wildcard"
         internal="$host:*" external="$peer2:*" protocol="any"/>
    <row case="any-peer-other-port" what="any peer and another port"
         needs="external-wildcard port-wildcard" internal="$host:5007" external="*"/>
    <row case="next-internal-prefix" what="the next internal prefix" needs="internal-wildcard"
         internal="$hosts+4:5004" external="$peer:6000"/>
  </table>
  <open/>
  <open role="admin"/>
  <prr name="reserved"/>
  <per name="r" internal="$host:5004" external="$peer:6000" range="3"/>
  <keep rules="r reserved" checks="pdr-spares-others"/>
  <pdr agent="admin" internal="{internal}" external="{external}" range="{range}"
       protocol="{protocol}"/>
  <prs rule="r"/>
  <packet from="$peer:6000" to="$r.outside" arrives="$host:5004" checks="pdr-spares-others"/>
  <per internal="$host:5004" external="$peer:6000" range="3"/>
</scenario>
