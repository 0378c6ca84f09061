<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="afwc" id="afwc/6.2/optional-element"
          title="A Close with an unknown optional element closes its pinhole"
          checks="afwc-close">
  <open/>
  <pinhole name="p" selectors="udp $peer:6000 > $host:5004" if="!nat"/>
  <pinhole name="p" selectors="udp $peer:6000 > $host:5004"
           tuples="udp $host:5004" if="nat"/>
  <close rule="p" mangle="optional"/>
</scenario>
