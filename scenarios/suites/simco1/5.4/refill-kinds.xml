<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.4/refill-kinds"
          title="A full box has its room back after {what} are removed"
          checks="simco1-resources-return" needs="{needs}" tags="history fill early">
  <table>
    <row case="tcp" what="TCP bindings" protocol="tcp" source="$peer:6000"
         destination="$round-host:10000+$i"/>
    <row case="outbound" what="outbound bindings" source="$round-host:10000+$i"
         destination="$peer:6000"/>
    <row case="wildcard" what="bindings for any external port" source="$peer:*"
         destination="$round-host:10000+$i" needs="port-wildcard"/>
    <row case="pairs" what="bindings for two ports" range="2" source="$peer:6000"
         destination="$round-host:10000+$i" needs="port-translation"/>
  </table>
  <configure max-rules="24" pool-size="16" if="simulated"/>
  <open/>
  <group name="g"/>
  <fill most="300" stride="{range}" within="0.5">
    <bind name="b" group="g" protocol="{protocol}" range="{range}" source="{source}" destination="{destination}"
          expect="any"/>
  </fill>
  <pipeline each="b">
    <bind rule="b" lifetime="0"/>
  </pipeline>
  <refill checks="simco1-resources-return"/>
</scenario>
