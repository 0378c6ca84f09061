<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="pcp" id="pcp/11.3/successor"
          title="A mapping delivers to its own port and protocol, {when}"
          checks="pcp-map-forwards" tags="packets" needs="dataplane">
  <table>
    <row case="beside-udp" when="beside a UDP mapping for that port" protocol="tcp" port="$port"/>
    <row case="after-udp" when="after a UDP mapping for that port" protocol="tcp" port="$port"
         earlier="deleted"/>
    <row case="after-other-port" when="after a mapping for another port" protocol="udp"
         port="$port+1" earlier="deleted"/>
  </table>
  <open/>
  <map name="earlier"/>
  <map rule="earlier" lifetime="0" if="{earlier}=deleted"/>
  <map name="m" protocol="{protocol}" port="{port}"/>
  <packet protocol="{protocol}" from="$peer:6000" to="$m.outside" arrives="$m.internal"
          checks="pcp-map-forwards"/>
</scenario>
