<?xml version="1.0" encoding="UTF-8"?>
<!-- A filter whose server has narrow authorizations, and that does not know the denied agent. -->
<box version="1" name="certificates">
  <capabilities firewall="true"/>
  <agent name="operator" role="admin" certificate="127.0.0.13"/>
  <agent name="elsewhere" role="admin" certificate="127.0.0.15" source="192.0.2.1"/>
  <!-- These give the run its roles. Only the monitor has no certificate, and is known by this entry. -->
  <agent name="owner" role="owner" source="127.0.0.11"/>
  <agent name="stranger" role="stranger" source="127.0.0.12"/>
  <agent name="admin" role="admin" source="127.0.0.13"/>
  <agent name="monitor" role="monitor" source="127.0.0.14"/>
  <agent name="denied" role="denied" source="127.0.0.15"/>
  <afwc>
    <server selectors="any 198.51.100.0/24 > 10.0.0.0/8; any 10.0.0.0/8 > 198.51.100.0/24"/>
  </afwc>
</box>
