<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.4.3/wider-than-reserved"
          title="A PEA for more ports than were reserved does not use the outside port next to them"
          checks="pea-fits" needs="port-translation !twice-nat dataplane" tags="packets nat">
  <open/>
  <prr name="r"/>
  <pea rule="r" direction="out" range="2" internal="$host:5004" external="$peer:6000" expect="any"/>
  <!-- Ruling 14 allows a grant of what was reserved. That has no outside port for this packet. -->
  <packet from="$host:5005" to="$peer:6001" arrives="never" checks="pea-fits"/>
</scenario>
