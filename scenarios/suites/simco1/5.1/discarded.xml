<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.1/discarded"
          title="A line without a command and a RID is discarded, and the session goes on"
          checks="simco1-discard">
  <table>
    <row case="empty"/>
    <row case="no-rid" line="group"/>
    <row case="rid-no-number" line="group x 0 0"/>
    <row case="negative-rid" line="group -1 0 0"/>
    <row case="binary" line="\x00\xff\xfe\x01\x1b\x80"/>
    <row case="http" line="GET / HTTP/1.0"/>
    <row case="100-kb" line="x*100000"/>
  </table>
  <open/>
  <line text="{line}" expect="nothing"/>
  <group lifetime="0"/>
</scenario>
