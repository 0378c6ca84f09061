<?xml version="1.0" encoding="UTF-8"?>
<!-- An IPv4 firewall that has nothing but MAP. -->
<box version="1" name="plain-firewall">
  <capabilities firewall="true"/>
  <agent name="owner" role="owner" source="127.0.0.11"/>
  <agent name="stranger" role="stranger" source="127.0.0.12"/>
  <pcp announce="false" peer="false" prefer-failure="false" filters="0"/>
</box>
