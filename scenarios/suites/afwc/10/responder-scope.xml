<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="afwc" id="afwc/10/responder-scope"
          title="A responder acts only on the traffic of its FW" checks="afwc-responder-scope"
          needs="!nat" ip="ipv4">
  <open/>
  <pinhole selectors="tcp $peer:6000 > $host:61000" unauthorized="responder" expect="any"/>
</scenario>
