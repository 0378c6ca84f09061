<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc5189/2.3.9/identical-by-reservation"
          title="A firewall enables a reservation for a flow that is already enabled"
          checks="overlap-accepted" needs="!nat" tags="enable">
  <open/>
  <per internal="$host:5004" external="$peer:6000"/>
  <prr name="r"/>
  <pea rule="r" internal="$host:5004" external="$peer:6000" checks="overlap-accepted"/>
</scenario>
