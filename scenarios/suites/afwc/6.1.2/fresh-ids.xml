<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="afwc" id="afwc/6.1.2/fresh-ids"
          title="No Offer has the id of an open pinhole" checks="afwc-offer-id">
  <open/>
  <pinhole selectors="udp $peer:6000 > $host:5004" if="!nat"/>
  <pinhole selectors="udp $peer:6000 > $host:5004" tuples="udp $host:5004" if="nat"/>
  <pinhole selectors="udp $peer:6000 > $host:5006" if="!nat"/>
  <pinhole selectors="udp $peer:6000 > $host:5006" tuples="udp $host:5006" if="nat"/>
  <start/>
  <open agent="second"/>
</scenario>
