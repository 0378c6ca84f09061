<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="afwc" id="afwc/6.1.4/duration"
          title="At least the duration asked for is granted, without a warning"
          checks="afwc-duration-minimum afwc-duration-warning">
  <table>
    <row case="short" duration="10"/>
    <row case="maximum" duration="$max-lifetime"/>
  </table>
  <open/>
  <pinhole selectors="udp $peer:6000 > $host:5004" duration="{duration}" if="!nat"/>
  <pinhole selectors="udp $peer:6000 > $host:5004" tuples="udp $host:5004" duration="{duration}"
           if="nat"/>
</scenario>
