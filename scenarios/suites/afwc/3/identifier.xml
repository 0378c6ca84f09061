<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="afwc" id="afwc/3/identifier"
          title="A reply repeats any Request Identifier"
          checks="afwc-request-identifier afwc-message-format afwc-reply-owed">
  <table>
    <row case="zero" tid="0"/>
    <row case="high-bit" tid="0x80000001"/>
    <row case="highest" tid="0xffffffff"/>
  </table>
  <open tid="{tid}"/>
  <start tid="{tid}"/>
  <pinhole name="p" selectors="udp $peer:6000 > $host:5004" tid="{tid}" if="!nat"/>
  <pinhole name="p" selectors="udp $peer:6000 > $host:5004" tuples="udp $host:5004" tid="{tid}"
           if="nat"/>
  <close rule="p" tid="{tid}"/>
</scenario>
