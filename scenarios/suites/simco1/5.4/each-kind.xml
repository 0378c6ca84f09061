<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.4/each-kind"
          title="A binding {what} is made {how}, refreshed, and {end}"
          checks="simco1-group-create" needs="{needs}">
  <table>
    <row case="tcp" what="for TCP" internal="$host:5005" protocol="tcp" source="$peer:6001"
         destination="$host:5005" other-source="$peer:6002"/>
    <row case="outbound" what="to the outside" internal="$host:5005" source="$host:5005"
         destination="$peer:6001" other-destination="$peer2:6001"/>
    <row case="outbound-tcp" what="for TCP to the outside" internal="$host:5005" protocol="tcp"
         range="2" source="$host:5005" destination="$peer:6001" other-destination="$peer:6002"/>
    <row case="range" what="for five ports" internal="$host:5005" range="5" source="$peer:6001"
         destination="$host:5005" other-source="$peer:6002"/>
    <row case="any-address" what="from any address" internal="$host:5005" source="$any-peer:6001"
         destination="$host:5005" needs="external-wildcard" other-source="$peer:6001"/>
    <row case="any-port" what="from any port" internal="$host:5005" source="$peer:*"
         destination="$host:5005" needs="port-wildcard" other-source="$peer:6001"/>
    <row case="ipv6" what="for IPv6" internal="$host6:5005" source="$peer6:6001"
         destination="$host6:5005" other-source="$peer6:6002" needs="!protocol-translation"/>
    <row case="icmp" what="for ICMP" protocol="icmp" internal="$host:*" source="$peer:*"
         destination="$host:*" other-source="$peer2:*"/>
  </table>
  <table>
    <row case="expires" how="at once" end="expires" lifetime="1"/>
    <row case="removed" how="from a reservation" reserved="yes" end="removed" lifetime="0"/>
    <row case="changed" how="at once" end="refused for another peer" peer="yes" lifetime="30"/>
  </table>
  <open/>
  <group name="g" lifetime="40"/>
  <!-- The box may lack the kind (ruling 147). -->
  <resv name="r" group="g" protocol="{protocol}" range="{range}" internal="{internal}" expect="any"
        if="{reserved}=yes"/>
  <resv rule="r" lifetime="41" if="$r"/>
  <bind name="b" rule="r" source="{source}" destination="{destination}" expect="any" if="$r"/>
  <bind name="b" group="g" protocol="{protocol}" range="{range}" source="{source}"
        destination="{destination}" expect="any" if="{reserved}="/>
  <resv rule="b" expect="411" if="$b"/>
  <bind rule="b" lifetime="41" if="$b"/>
  <bind rule="b" lifetime="{lifetime}" if="$b {peer}="/>
  <bind rule="b" source="{other-source}" destination="{other-destination}" expect="refusal" if="$b {peer}=yes"/>
  <wait expiry="b" if="$b"/>
  <bind rule="b" lifetime="0" expect="440" if="$b !{lifetime}=1"/>
</scenario>
