<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc5189/2.3.2/reservation-passes-nothing"
          title="Nothing passes until a reservation is enabled" checks="reservation-passes-nothing"
          tags="packets reserve">
  <open/>
  <prr name="r"/>
  <packet from="$peer:6000" to="$r.outside" arrives="never" checks="reservation-passes-nothing"
          if="nat port-translation"/>
  <packet from="$host:5004" to="$r.inside" arrives="never" checks="reservation-passes-nothing"
          if="twice-nat port-translation"/>
  <packet from="$peer:6000" to="$host:5004" arrives="never" checks="reservation-passes-nothing"
          if="!nat"/>
  <pea rule="r" internal="$host:5004" external="$peer:6000"/>
  <packet from="$peer:6000" to="$r.outside" arrives="$host:5004" checks="address-translation"/>
</scenario>
