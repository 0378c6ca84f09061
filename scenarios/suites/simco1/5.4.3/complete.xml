<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.4.3/complete"
          title="A bind completes a reservation in either direction, and keeps its external set"
          checks="simco1-complete simco1-stable-set">
  <table>
    <row case="inbound" source="$peer:6000" destination="$host:5004"/>
    <row case="outbound" source="$host:5004" destination="$peer:6000"/>
  </table>
  <open/>
  <group name="g"/>
  <resv name="r" group="g" internal="$host:5004"/>
  <bind rule="r" source="{source}" destination="{destination}"/>
  <bind rule="r"/>
</scenario>
