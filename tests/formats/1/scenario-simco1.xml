<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="formats/simco1" title="A reservation becomes a binding">
  <open challenge="0"/>
  <group name="call" lifetime="25"/>
  <resv name="rtp" group="call" internal="$host:5004" protocol="udp" range="2" lifetime="20"/>
  <bind rule="rtp" source="$peer:6000" destination="$host:5004" lifetime="20"/>
  <packet from="$peer:6001" to="$rtp.outside+1" arrives="$host:5005"/>
  <line text="hold $rid" end="crlf" expect="411"/>
  <group gid="$call.gid" lifetime="0"/>
  <close/>
</scenario>
