<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="afwc" id="afwc/11.2/no-tuple"
          title="A NAT may refuse selectors that come without a tuple" needs="nat">
  <open/>
  <pinhole selectors="udp $peer:6000 > $host:5004" expect="any"/>
</scenario>
