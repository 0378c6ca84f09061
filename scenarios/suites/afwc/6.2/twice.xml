<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="afwc" id="afwc/6.2/twice" title="A pinhole cannot be closed again"
          checks="afwc-close-unknown">
  <open/>
  <pinhole name="p" selectors="udp $peer:6000 > $host:5004" if="!nat"/>
  <pinhole name="p" selectors="udp $peer:6000 > $host:5004" tuples="udp $host:5004" if="nat"/>
  <close rule="p"/>
  <close rule="p" expect="any"/>
</scenario>
