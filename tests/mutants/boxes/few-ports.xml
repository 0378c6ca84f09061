<?xml version="1.0" encoding="UTF-8"?>
<!-- A NAPT whose rules soon spread over all its addresses, and then use them up. -->
<box version="1" name="few-ports">
  <capabilities nat="true" port-translation="true" pdr="true" persistent="true"
                internal-wildcard="true" external-wildcard="true" port-wildcard="true"/>
  <pool addresses="203.0.113.64/30" ports="65504-65535"/>
  <agent name="owner" role="owner" source="127.0.0.11"/>
  <agent name="stranger" role="stranger" source="127.0.0.12"/>
  <agent name="admin" role="admin" source="127.0.0.13"/>
  <agent name="monitor" role="monitor" source="127.0.0.14"/>
  <agent name="denied" role="denied" source="127.0.0.15"/>
  <limits rules="1000" agent-share="90"/>
</box>
