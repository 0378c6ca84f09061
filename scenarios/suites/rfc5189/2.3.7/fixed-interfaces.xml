<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc5189/2.3.7/fixed-interfaces"
          title="Interfaces are checked in a group too, and a reservation fixes them"
          checks="interface-rules" level="semantic" tags="refusal">
  <configure inside-interfaces="lan0 lan1" outside-interfaces="wan0"/>
  <open/>
  <prr name="r" inside-interface="lan0" outside-interface="wan0"/>
  <prr group="r" inside-interface="lan9" outside-interface="wan0" expect="no-such-interface"/>
  <pea rule="r" internal="$host:5004" external="$peer:6000" inside-interface="lan9"
       outside-interface="wan0" expect="no-such-interface" checks="interface-rules"/>
  <pea rule="r" internal="$host:5004" external="$peer:6000" inside-interface="lan1"
       outside-interface="wan0" expect="interface-unavailable" checks="interface-rules"/>
  <pea rule="r" internal="$host:5004" external="$peer:6000" inside-interface="lan0"
       outside-interface="wan0"/>
</scenario>
