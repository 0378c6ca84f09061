<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="afwc" id="afwc/11.2/stray-selector"
          title="A NAT may refuse a selector that none of its tuples can match"
          needs="nat">
  <open/>
  <pinhole selectors="tcp $peer:6000 > $host:5004" tuples="udp $host:5004" expect="any"/>
</scenario>
