<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="afwc" id="afwc/6.2/other-context"
          title="A pinhole's id under another context closes nothing" checks="afwc-close-unknown"
          needs="simulated">
  <open/>
  <pinhole name="p" selectors="udp $peer:6000 > $host:5004" if="!nat"/>
  <pinhole name="p" selectors="udp $peer:6000 > $host:5004" tuples="udp $host:5004" if="nat"/>
  <close rule="p" mangle="context" expect="any"/>
  <close rule="p"/>
</scenario>
