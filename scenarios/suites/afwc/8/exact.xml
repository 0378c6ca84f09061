<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="afwc" id="afwc/8/exact"
          title="A selector lets just its own packets pass"
          checks="afwc-match-address afwc-match-ports afwc-match-protocol afwc-one-way"
          needs="!nat">
  <open/>
  <pinhole selectors="udp $peer:6000 > $host:5004"/>
  <packet from="$peer2:6000" to="$host:5004" arrives="never" checks="afwc-match-address"/>
  <packet from="$peer:6000" to="$host2:5004" arrives="never" checks="afwc-match-address"/>
  <packet from="$peer:6001" to="$host:5004" arrives="never" checks="afwc-match-ports"/>
  <packet from="$peer:6000" to="$host:5005" arrives="never" checks="afwc-match-ports"/>
  <packet from="$peer:6000" to="$host:5004" arrives="never" protocol="tcp"
          checks="afwc-match-protocol"/>
  <packet from="$host:5004" to="$peer:6000" arrives="never" checks="afwc-one-way"/>
  <packet from="$peer:6000" to="$host:5004" arrives="$host:5004" checks="afwc-pinhole-passes"/>
</scenario>
