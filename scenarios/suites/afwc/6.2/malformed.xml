<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="afwc" id="afwc/6.2/malformed"
          title="A malformed Close closes nothing" checks="afwc-{due}" tags="packets">
  <table>
    <row case="no-id" mangle="drop:PINHOLE_ID" due="bad-request"/>
    <row case="marker-last" mangle="last:CLOSE_PINHOLE" due="bad-request"/>
    <row case="short-id" mangle="short:PINHOLE_ID" due="bad-request"/>
    <row case="long-id" mangle="long:PINHOLE_ID" due="bad-request"/>
    <row case="mandatory-element" mangle="unknown" due="mandatory-element"/>
    <row case="access-type" mangle="access-type" due="access-type"/>
  </table>
  <open/>
  <pinhole name="p" selectors="udp $peer:6000 > $host:5004" if="!nat"/>
  <pinhole name="p" selectors="udp $peer:6000 > $host:5004" tuples="udp $host:5004" if="nat"/>
  <close rule="p" mangle="{mangle}" expect="any"/>
  <packet from="$peer:6000" to="$host:5004" arrives="$host:5004"
          checks="afwc-refusal-changes-nothing" if="!nat"/>
  <packet from="$peer:6000" to="$p.outside" arrives="$host:5004"
          checks="afwc-refusal-changes-nothing" if="nat"/>
  <close rule="p"/>
</scenario>
