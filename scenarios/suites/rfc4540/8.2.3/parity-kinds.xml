<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.2.3/parity-kinds"
          title="Parity and range hold {kind}"
          needs="port-translation" ip="{ip}" tags="reserve enable nat">
  <table>
    <row case="tcp" kind="for TCP" protocol="tcp"/>
    <row case="ipv6" kind="for IPv6" ip="ipv6"/>
    <row case="outbound" kind="for outbound rules" direction="out"/>
    <row case="bidirectional" kind="for bidirectional rules" direction="both"/>
  </table>
  <open/>
  <prr name="first" protocol="{protocol}" parity="odd"/>
  <!-- An allocator that takes the next free port would get each second one of these wrong. -->
  <pipeline repeat="2">
    <prr protocol="{protocol}" parity="odd" range="2" group="first"/>
  </pipeline>
  <pipeline repeat="2">
    <prr protocol="{protocol}" parity="even"/>
  </pipeline>
  <pipeline repeat="2" stride="2">
    <per protocol="{protocol}" direction="{direction}" parity="same" internal="$host:5005+$i"
         external="$peer:6000+$i"/>
  </pipeline>
  <pipeline repeat="2" stride="2">
    <per protocol="{protocol}" direction="{direction}" parity="same" range="2" group="first"
         internal="$host2:5004+$i" external="$peer:6001+$i"/>
  </pipeline>
</scenario>
