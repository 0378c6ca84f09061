<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.4/on-time"
          title="Each kind of {what} is gone once its timeout and the tolerance have passed"
          checks="{checks}" tags="timer">
  <table>
    <row case="bindings" what="full binding" type="bind" checks="simco1-binding-expiry"/>
    <row case="reservations" what="reservation" type="resv" checks="simco1-binding-expiry"/>
  </table>
  <open/>
  <group name="g"/>
  <request type="{type}" name="new" group="g" internal="$host:5004" source="$peer:6000"
           destination="$host:5004" lifetime="1"/>
  <request type="{type}" name="refreshed" group="g" internal="$host:5006" source="$peer:6000"
           destination="$host:5006" lifetime="8"/>
  <request type="{type}" rule="refreshed" lifetime="1"/>
  <resv name="completed" group="g" internal="$host:5008" lifetime="8" if="{type}=bind"/>
  <bind rule="completed" source="$peer:6000" destination="$host:5008" lifetime="1" if="$completed"/>
  <wait seconds="3.1"/>
  <request type="{type}" rule="new" expect="440"/>
  <request type="{type}" rule="refreshed" expect="440"/>
  <bind rule="completed" expect="440" if="$completed"/>
  <wait expiry="new"/>
  <request type="{type}" rule="new" lifetime="0" expect="440"/>
</scenario>
