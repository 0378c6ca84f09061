<?xml version="1.0" encoding="UTF-8"?>
<!-- A filter whose owner and stranger have certificates that it does not list. -->
<box version="1" name="certificates">
  <capabilities firewall="true" pdr="true"/>
  <agent name="operator" role="admin" certificate="127.0.0.13"/>
  <agent name="elsewhere" role="admin" certificate="127.0.0.15" source="192.0.2.1"/>
  <!-- These give the run its roles. Only the monitor has no certificate, and is known by this entry. -->
  <agent name="owner" role="owner" source="127.0.0.11"/>
  <agent name="stranger" role="stranger" source="127.0.0.12"/>
  <agent name="admin" role="admin" source="127.0.0.13"/>
  <agent name="monitor" role="monitor" source="127.0.0.14"/>
  <agent name="denied" role="denied" source="127.0.0.15"/>
  <limits rules="1000"/>
</box>
