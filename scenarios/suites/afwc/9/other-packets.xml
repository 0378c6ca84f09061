<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="afwc" id="afwc/9/other-packets"
          title="Discovery opens no way for {what}" checks="afwc-match-nothing"
          needs="!nat" ip="ipv4" tags="packets">
  <table>
    <row case="tcp" what="a Start in TCP" protocol="tcp"/>
    <row case="body" what="a message with a body" mangle="optional"/>
    <row case="damaged" what="a Start with a wrong Length" damaged="true"/>
    <row case="access-type" what="another access type" mangle="access-type"/>
    <row case="other-port" what="a Start to another port" from=":7626" to=":5004"/>
    <row case="response" what="an answer from another port" mangle="response"/>
    <row case="other-response" what="an answer of another access type" mangle="response access-type"
         from=":7626" to=":5004"/>
  </table>
  <discover from="$peer{from}" to="$host{to}" protocol="{protocol}" mangle="{mangle}"
            damaged="{damaged}" finds="nothing" checks="afwc-match-nothing"/>
</scenario>
