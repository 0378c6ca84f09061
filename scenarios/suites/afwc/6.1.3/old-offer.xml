<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="afwc" id="afwc/6.1.3/old-offer"
          title="An Offer is still valid after 1,023 further Starts" checks="afwc-valid-request"
          slow="true" tags="history">
  <open/>
  <pinhole name="p" selectors="udp $peer:6000 > $host:5004" if="!nat"/>
  <pinhole name="p" selectors="udp $peer:6000 > $host:5004" tuples="udp $host:5004" if="nat"/>
  <!-- A Close does not use up its Offer. -->
  <close rule="p"/>
  <pipeline repeat="1023">
    <start/>
  </pipeline>
  <pinhole selectors="udp $peer:6000 > $host:5004" offer="spent" if="!nat"/>
  <pinhole selectors="udp $peer:6000 > $host:5004" tuples="udp $host:5004" offer="spent" if="nat"/>
</scenario>
