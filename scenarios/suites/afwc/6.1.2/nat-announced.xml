<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="afwc" id="afwc/6.1.2/nat-announced"
          title="A responder that translates says so in its Offer" checks="afwc-offer-nat"
          ip="ipv4">
  <open/>
  <pinhole selectors="udp $peer:6000 > $host:5004" tuples="udp $host:5004" expect="any"/>
</scenario>
