<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="afwc" id="afwc/6.1.3/zero-duration"
          title="A duration of 0 is refused" checks="afwc-bad-request">
  <open/>
  <pinhole selectors="udp $peer:6000 > $host:5004" duration="0" expect="any" if="!nat"/>
  <pinhole selectors="udp $peer:6000 > $host:5004" tuples="udp $host:5004" duration="0" expect="any"
           if="nat"/>
</scenario>
