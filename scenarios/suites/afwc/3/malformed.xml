<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="afwc" id="afwc/3/malformed"
          title="A malformed Request is refused, and the connection stays open"
          checks="afwc-bad-request">
  <table>
    <row case="short-selector" mangle="short:IPV4_SELECTOR"/>
    <row case="long-tuple" mangle="long:NAT_TUPLE"/>
    <row case="long-icmp" mangle="long:ICMP_MESSAGE"/>
    <row case="short-application" mangle="short:APPLICATION_ID"/>
    <row case="long-selector" mangle="long:IPV4_SELECTOR"/>
    <row case="short-tuple" mangle="short:NAT_TUPLE"/>
    <row case="long-application" mangle="long:APPLICATION_ID"/>
    <row case="overrun" mangle="overrun"/>
    <row case="trailing" mangle="trailing"/>
    <row case="no-id" mangle="drop:PINHOLE_ID"/>
    <row case="two-ids" mangle="twice:PINHOLE_ID"/>
    <row case="no-duration" mangle="drop:DURATION"/>
    <row case="two-durations" mangle="twice:DURATION"/>
  </table>
  <open/>
  <pinhole selectors="udp $peer:6000 > $host:5004" mangle="{mangle}" expect="any" if="!nat"/>
  <pinhole selectors="udp $peer:6000 > $host:5004" tuples="udp $host:5004" mangle="{mangle}"
           expect="any" if="nat"/>
  <pinhole selectors="udp $peer:6000 > $host:5004" if="!nat"/>
  <pinhole selectors="udp $peer:6000 > $host:5004" tuples="udp $host:5004" if="nat"/>
</scenario>
