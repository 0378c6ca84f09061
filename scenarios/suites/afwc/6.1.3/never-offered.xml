<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="afwc" id="afwc/6.1.3/never-offered"
          title="An id that was not offered opens nothing" checks="afwc-offered-id">
  <open/>
  <pinhole selectors="udp $peer:6000 > $host:5004" id="$unused-pid" expect="any" if="!nat"/>
  <pinhole selectors="udp $peer:6000 > $host:5004" tuples="udp $host:5004" id="$unused-pid"
           expect="any" if="nat"/>
</scenario>
