<?xml version="1.0" encoding="UTF-8"?>
<!-- A NAT for addresses only, which keeps its rules and has few addresses. -->
<box version="1" name="few-addresses">
  <capabilities nat="true" pdr="true" persistent="true" internal-wildcard="true"
                external-wildcard="true" port-wildcard="true"/>
  <pool addresses="198.18.0.0/28"/>
  <agent name="owner" role="owner" source="127.0.0.11"/>
  <agent name="stranger" role="stranger" source="127.0.0.12"/>
  <agent name="admin" role="admin" source="127.0.0.13"/>
  <agent name="monitor" role="monitor" source="127.0.0.14"/>
  <agent name="denied" role="denied" source="127.0.0.15"/>
  <limits rules="1000" agent-share="90"/>
</box>
