<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="afwc" id="afwc/7.7/other-context"
          title="The offered id under another context opens nothing"
          checks="afwc-offered-id">
  <open/>
  <pinhole selectors="udp $peer:6000 > $host:5004"
           mangle="context" expect="any" if="!nat"/>
  <pinhole selectors="udp $peer:6000 > $host:5004" tuples="udp $host:5004"
           mangle="context" expect="any" if="nat"/>
</scenario>
