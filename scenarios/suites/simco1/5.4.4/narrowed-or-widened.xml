<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.4.4/narrowed-or-widened"
          title="A refresh {what} gets 445, also for a binding that {past}"
          checks="simco1-modification" needs="{needs}">
  <table>
    <row case="fewer-ports" what="for fewer ports" first="2" range="1"/>
    <row case="next-port" what="for the next port" destination="$host:5005"/>
    <row case="port-plus-256" what="for a port with the same low octet" source="$peer:6256"/>
    <row case="protocol" what="for TCP" protocol="tcp"/>
    <row case="any-address" what="for any address" source="$any-peer:6000" needs="external-wildcard"/>
    <row case="any-port" what="for any port" source="$peer:*" needs="port-wildcard"/>
  </table>
  <table>
    <row case="new" past="is new"/>
    <row case="completed" past="was a reservation and has been refreshed" reserved="yes"/>
  </table>
  <open/>
  <group name="g"/>
  <resv name="b" group="g" range="{first}" internal="$host:5004" if="{reserved}=yes"/>
  <bind rule="b" source="$peer:6000" destination="$host:5004" if="{reserved}=yes"/>
  <bind rule="b" if="{reserved}=yes"/>
  <bind name="b" group="g" range="{first}" source="$peer:6000" destination="$host:5004" if="{reserved}="/>
  <bind rule="b" source="{source}" destination="{destination}" protocol="{protocol}" range="{range}"
        expect="445"/>
  <bind rule="b" lifetime="0" expect="440"/>
</scenario>
