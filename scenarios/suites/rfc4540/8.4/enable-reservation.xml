<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.4/enable-reservation"
          title="PEA keeps the PID, the group and the reserved tuples"
          checks="pea-granted pea-keeps-identifiers status-type {checks}" needs="{needs}" ip="{ip}"
          tags="packets reserve enable">
  <table>
    <row case="udp" protocol="udp" direction="in"/>
    <row case="tcp" protocol="tcp" direction="both"/>
    <row case="range" protocol="udp" direction="in" range="2" needs="nat"
         checks="pea-keeps-tuples"/>
    <row case="ipv6" protocol="udp" direction="both" ip="ipv6"/>
  </table>
  <open/>
  <prr name="founder"/>
  <prr name="r" group="founder" protocol="{protocol}" parity="even" range="{range}" lifetime="20"/>
  <prr name="later"/>
  <pea rule="r" protocol="{protocol}" direction="{direction}" parity="same" range="{range}"
       internal="$host:5004" external="$peer:6000" lifetime="70"/>
  <prs rule="r"/>
  <packet protocol="{protocol}" from="$peer:6000" to="$r.outside" arrives="$host:5004"
          source="$r.inside" checks="address-translation"/>
</scenario>
