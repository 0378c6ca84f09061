<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.4/ten-seconds"
          title="Timers of 10 s run neither fast nor slow"
          checks="simco1-binding-expiry simco1-group-expiry" slow="true" tags="timer">
  <open/>
  <group name="g"/>
  <group name="brief" lifetime="10"/>
  <bind name="b" group="g" source="$peer:6000" destination="$host:5004" lifetime="10"/>
  <resv name="r" group="g" internal="$host:5006" lifetime="10"/>
  <wait seconds="7.5"/>
  <!-- These show what still exists, and change no timer. -->
  <resv rule="b" expect="411"/>
  <resv group="brief" internal="$host:5008" lifetime="0"/>
  <wait seconds="4.6"/>
  <bind rule="b" expect="440"/>
  <resv rule="r" expect="440"/>
  <wait expiry="brief"/>
  <group group="brief" expect="430"/>
</scenario>
