<?xml version="1.0" encoding="UTF-8"?>
<!-- A NAT with a quota and few filters, whose pool begins just below PCP's own ports. -->
<box version="1" name="home">
  <capabilities nat="true" port-translation="true"/>
  <pool addresses="203.0.113.7" ports="5349-5400"/>
  <agent name="owner" role="owner" source="127.0.0.11"/>
  <agent name="stranger" role="stranger" source="127.0.0.12"/>
  <agent name="denied" role="denied" source="127.0.0.15"/>
  <limits rules="1000"/>
  <network internal="10.0.0.0/24"/>
  <pcp quota="6" filters="2" min-lifetime="5" port-hold="0"/>
</box>
