<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.3.2/firewall-echo" title="A firewall echoes {what}"
          checks="firewall-echo" needs="!nat {needs}" tags="enable">
  <table>
    <row case="plain" what="both tuples" internal="$host:5005" external="$peer:6000"/>
    <row case="range" what="a range" internal="$host:5004" external="$peer:6000" range="3"/>
    <row case="wildcards" what="wildcards" needs="internal-wildcard external-wildcard port-wildcard"
         internal="$hosts:5004" external="$peers:*"/>
    <row case="protocols-only" what="a tuple of protocols only"
         needs="external-wildcard port-wildcard" internal="$host:5004" external="*"/>
  </table>
  <open/>
  <per name="r" parity="same" internal="{internal}" external="{external}" range="{range}"/>
  <prs rule="r"/>
</scenario>
