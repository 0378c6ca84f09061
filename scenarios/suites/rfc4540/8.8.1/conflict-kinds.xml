<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.8.1/conflict-kinds"
          title="A disable rule ends and blocks PER and PEA {kind}"
          checks="pdr-ends-conflicts disable-conflict" needs="pdr {needs}" ip="{ip}" tags="disable">
  <table>
    <row case="tcp" kind="for TCP" protocol="tcp" internal="$host:5005" external="$peer:6001"/>
    <row case="ipv6" kind="for IPv6" ip="ipv6" internal="$host:5005" external="$peer:6001"/>
    <row case="outbound" kind="for an outbound flow" direction="out" internal="$host:5005"
         external="$peer:6001"/>
    <row case="second-port" kind="by their second port" range="2" internal="$host:5004"
         external="$peer:6000"/>
    <row case="any-external-port" kind="for any external port" needs="port-wildcard"
         internal="$host:5005" external="$peer:*"/>
    <row case="any-internal-port" kind="for any internal port" needs="port-wildcard !nat"
         internal="$host:*" external="$peer:6001"/>
    <row case="internal-prefix" kind="for an internal prefix" needs="internal-wildcard !nat"
         internal="$hosts:5005" external="$peer:6001"/>
  </table>
  <open/>
  <open role="admin"/>
  <prr name="victim" protocol="{protocol}" range="{range}"/>
  <pea rule="victim" protocol="{protocol}" direction="{direction}" range="{range}"
       internal="{internal}" external="{external}"/>
  <pdr agent="admin" protocol="{protocol}" internal="$host:5005" external="$peer:6001"/>
  <prs rule="victim" expect="refusal"/>
  <prr name="r" protocol="{protocol}" range="{range}"/>
  <pea rule="r" protocol="{protocol}" direction="{direction}" range="{range}" internal="{internal}"
       external="{external}" expect="refusal"/>
  <per group="r" protocol="{protocol}" direction="{direction}" range="{range}" internal="{internal}"
       external="{external}" expect="refusal"/>
</scenario>
