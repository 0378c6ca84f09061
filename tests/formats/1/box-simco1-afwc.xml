<?xml version="1.0" encoding="UTF-8"?>
<box version="1" name="edge">
  <capabilities nat="true" port-translation="true" max-lifetime="30"/>
  <interface name="lan" side="inside"/>
  <interface name="wan" side="outside"/>
  <pool addresses="192.0.2.200" ports="40000-40009" interface="wan"/>
  <network internal="100.64.0.0/24"/>
  <agent name="proxy" source="127.0.1.0/24"/>
  <afwc>
    <server selectors="any 0.0.0.0 > 0.0.0.0"/>
    <fw selectors="any 0.0.0.0 > 100.64.0.0/24; any 100.64.0.0/255.255.255.0 > 0.0.0.0"/>
    <fw-ctl agent="proxy" selectors="udp 0.0.0.0 > 100.64.0.0/24:1-59999; udp 100.64.0.0/24 > 0.0.0.0"/>
    <application id="23" version="1" allowed="false"/>
    <attach agent="proxy" interface="lan"/>
  </afwc>
</box>
