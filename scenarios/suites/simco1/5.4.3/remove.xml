<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.4.3/remove"
          title="resv or bind with timeout 0 removes a reservation"
          checks="simco1-remove">
  <table>
    <row case="resv" type="resv"/>
    <row case="bind" type="bind"/>
  </table>
  <open/>
  <group name="g"/>
  <resv name="r" group="g" internal="$host:5004"/>
  <request type="{type}" rule="r" source="$peer:6000" destination="$host:5004" lifetime="0" expect="243 445"/>
  <resv rule="r" lifetime="0" expect="440"/>
</scenario>
