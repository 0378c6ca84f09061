<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="afwc" id="afwc/6.2/mixed"
          title="An unknown id does not keep the others from being closed"
          checks="afwc-close-unknown afwc-close">
  <open/>
  <pinhole name="p" selectors="udp $peer:6000 > $host:5004" if="!nat"/>
  <pinhole name="p" selectors="udp $peer:6000 > $host:5004" tuples="udp $host:5004" if="nat"/>
  <close offered="true" rule="p" expect="any"/>
</scenario>
