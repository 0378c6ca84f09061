<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="afwc" id="afwc/6.1.3/refusal-ends-session"
          title="An id is void once its Request was refused as unauthorized"
          checks="afwc-refusal-ends-session" needs="!nat" ip="ipv4">
  <open/>
  <pinhole selectors="tcp $peer:6000 > $host:60000" unauthorized="initiator" expect="any"/>
  <pinhole selectors="udp $peer:6000 > $host:5004" offer="spent" expect="any"/>
</scenario>
