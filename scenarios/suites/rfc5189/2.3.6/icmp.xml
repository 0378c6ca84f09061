<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc5189/2.3.6/icmp"
          title="Where a rule for ICMP is granted, echo requests pass in its direction"
          checks="address-translation" alone="true" tags="packets">
  <open/>
  <per name="r" protocol="icmp" direction="in" internal="$host" external="$peer" expect="any"/>
  <packet protocol="icmp" from="$peer" to="$r.outside-address" arrives="$host"
          source="$r.inside-address" checks="address-translation" if="$r"/>
  <packet from="$peer:6000" to="$r.outside-address:5004" arrives="never" checks="only-named-flow"
          if="$r"/>
</scenario>
