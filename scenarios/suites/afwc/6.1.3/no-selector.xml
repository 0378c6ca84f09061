<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="afwc" id="afwc/6.1.3/no-selector"
          title="A Request without selectors or tuples lets nothing pass"
          checks="afwc-match-nothing">
  <open/>
  <pinhole expect="any"/>
  <packet from="$peer:6000" to="$host:5004" arrives="never" checks="afwc-match-nothing"/>
</scenario>
