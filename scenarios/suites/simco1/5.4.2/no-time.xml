<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.4.2/no-time"
          title="A new reservation or binding with timeout 0 gets 243"
          checks="simco1-zero-timeout">
  <table>
    <row case="resv" type="resv"/>
    <row case="bind" type="bind"/>
  </table>
  <open/>
  <group name="g"/>
  <request type="{type}" group="g" internal="$host:5004" source="$peer:6000" destination="$host:5004" lifetime="0"/>
</scenario>
