<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.3.2/on-time"
          title="A group {what} is gone once its timeout and the tolerance have passed"
          checks="simco1-group-expiry" tags="timer">
  <table>
    <row case="empty" what="without members" first="1"/>
    <row case="shortened" what="that was shortened" first="8" then="1"/>
    <row case="reserved" what="with a reservation" first="8" then="1" member="yes"/>
  </table>
  <open/>
  <group name="g" lifetime="{first}"/>
  <resv name="r" group="g" internal="$host:5004" if="{member}=yes"/>
  <group group="g" lifetime="{then}" if="!{then}="/>
  <wait seconds="3.1"/>
  <wait expiry="g"/>
  <resv rule="r" expect="430 440" if="$r"/>
  <bind group="g" source="$peer:6000" destination="$host:5006" expect="430"/>
  <group group="g" expect="430"/>
  <group name="next" if="$r"/>
  <resv rule="r" group="next" expect="440" if="$r"/>
</scenario>
