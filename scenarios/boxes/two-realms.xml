<?xml version="1.0" encoding="UTF-8"?>
<!-- For AFWC: a NAPT whose two inside networks use the same addresses. -->
<box version="1" name="two-realms">
  <capabilities firewall="true" nat="true" port-translation="true" max-lifetime="3600"/>
  <interface name="east" side="inside"/>
  <interface name="west" side="inside"/>
  <pool addresses="203.0.113.64/26" ports="10000-65535"/>
  <agent name="owner" source="127.0.0.11"/>
  <agent name="stranger" role="stranger" source="127.0.0.12"/>
  <agent name="admin" role="admin" source="127.0.0.13"/>
  <agent name="monitor" role="monitor" source="127.0.0.14"/>
  <agent name="denied" role="denied" source="127.0.0.15"/>
  <agent name="agent" source="127.0.0.0/8"/>
  <agent name="agent" source="::1"/>
  <afwc>
    <fw-ctl selectors="any 0.0.0.0 > 10.0.0.0/8:1024-59999; any 10.0.0.0/8:1024-59999 > 0.0.0.0"/>
    <fw-ctl agent="admin"
            selectors="any 0.0.0.0 > 10.0.0.0/8:1024-59999; any 10.0.0.0/8:1024-59999 > 0.0.0.0"/>
    <fw-ctl agent="admin" selectors="255 0.0.0.0 > 10.0.0.0/8; 255 10.0.0.0/8 > 0.0.0.0"/>
    <attach agent="stranger" interface="east"/>
    <attach agent="admin" interface="west"/>
  </afwc>
</box>
