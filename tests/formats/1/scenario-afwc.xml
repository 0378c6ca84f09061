<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="afwc" id="formats/afwc" title="A mapping for one peer" needs="nat">
  <open/>
  <start/>
  <pinhole name="rtp" offer="latest" selectors="udp $peer > $host:5004" tuples="udp $host:5004"
           application="5060/2.0" duration="20"/>
  <packet from="$peer:6000" to="$rtp.outside" arrives="$host:5004"/>
  <pinhole tuples="udp $host:5006" mangle="drop:DURATION" expect="BAD_PARAMETER"/>
  <close rule="rtp"/>
</scenario>
