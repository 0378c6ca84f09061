<?xml version="1.0" encoding="UTF-8"?>
<box version="1" name="edge">
  <capabilities nat="true" port-translation="true" max-lifetime="30"/>
  <interface name="wan" side="outside"/>
  <pool addresses="192.0.2.200" ports="40000-40009" interface="wan"/>
  <agent name="proxy" source="127.0.1.0/24" secret="one"/>
  <agent name="noc" role="admin" source="127.0.2.1"/>
  <limits rules="10" sessions="4"/>
</box>
