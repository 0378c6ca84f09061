<?xml version="1.0" encoding="UTF-8"?>
<!-- A filter that grants one initiator more than the others. -->
<box version="1" name="own-authorizations">
  <capabilities firewall="true"/>
  <agent name="owner" role="owner" source="127.0.0.11"/>
  <agent name="stranger" role="stranger" source="127.0.0.12"/>
  <agent name="admin" role="admin" source="127.0.0.13"/>
  <agent name="monitor" role="monitor" source="127.0.0.14"/>
  <agent name="denied" role="denied" source="127.0.0.15"/>
  <afwc>
    <fw-ctl selectors="any 198.51.100.0/24 > 10.0.0.0/24; any 10.0.0.0/24 > 198.51.100.0/24"/>
    <fw-ctl agent="admin" selectors="any 0.0.0.0 > 0.0.0.0"/>
  </afwc>
</box>
