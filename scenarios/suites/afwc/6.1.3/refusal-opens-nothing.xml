<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="afwc" id="afwc/6.1.3/refusal-opens-nothing"
          title="An unauthorized Request leaves no pinhole to close"
          checks="afwc-close-unknown" ip="ipv4">
  <open/>
  <pinhole selectors="udp $peer:6000 > $host:5004"
           unauthorized="initiator" past="any" expect="any" if="!nat"/>
  <pinhole selectors="udp $peer:6000 > $host:5004" tuples="udp $host:5004"
           unauthorized="initiator" past="any" expect="any" if="nat"/>
  <close offer="spent" offered="true" expect="any"/>
</scenario>
