<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.4.1/last-port"
          title="Port 65535 is as valid as 65533, for {what}"
          checks="simco1-group-create">
  <table>
    <row case="reservation" what="a reservation" type="resv" side="internal"/>
    <row case="internal" what="an internal set" type="bind" side="internal"/>
    <row case="external" what="an external set" type="bind" side="external"/>
  </table>
  <table>
    <row case="single" range="1" port="65535"/>
    <row case="pair" range="2" port="65534"/>
  </table>
  <open/>
  <group name="g"/>
  <request type="{type}" name="b" group="g" range="{range}" internal="$host:{port}-2" source="$peer:6000"
           destination="$host:{port}-2" expect="any" if="{side}=internal"/>
  <bind name="b" group="g" range="{range}" source="$peer:{port}-2" destination="$host:5004" expect="any"
        if="{side}=external"/>
  <request type="{type}" rule="b" lifetime="0" if="$b"/>
  <request type="{type}" group="g" range="{range}" internal="$host:{port}" source="$peer:6000"
           destination="$host:{port}" if="$b {side}=internal"/>
  <bind group="g" range="{range}" source="$peer:{port}" destination="$host:5004" if="$b {side}=external"/>
</scenario>
