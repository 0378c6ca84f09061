<box version="1" name="simco1">
  <capabilities firewall="true" external-wildcard="true" port-wildcard="true"/>
  <network internal="10.0.0.0/8"/>
  <network internal="fd00::/8"/>
  <limits unauthenticated="10" login-timeout="0.5" queued-output="200000"/>
</box>
