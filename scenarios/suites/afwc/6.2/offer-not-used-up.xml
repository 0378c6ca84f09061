<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="afwc" id="afwc/6.2/offer-not-used-up"
          title="A Close that names its own Offer leaves that valid" checks="afwc-valid-request">
  <open/>
  <close offered="true" expect="any"/>
  <pinhole selectors="udp $peer:6000 > $host:5004" offer="spent" if="!nat"/>
  <pinhole selectors="udp $peer:6000 > $host:5004" tuples="udp $host:5004" offer="spent" if="nat"/>
</scenario>
