<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.4.3/refresh-holds"
          title="A refreshed or completed reservation lasts past its first timeout"
          checks="simco1-refresh-holds" tags="timer">
  <table>
    <row case="resv" type="resv"/>
    <row case="bind" type="bind"/>
  </table>
  <open/>
  <group name="g"/>
  <resv name="r" group="g" internal="$host:5004" lifetime="3"/>
  <keep rules="r" checks="simco1-refresh-holds"/>
  <request type="{type}" rule="r" source="$peer:6000" destination="$host:5004"/>
  <bind name="control" group="g" source="$peer:6002" destination="$host:5006"/>
  <wait seconds="4.1"/>
  <request type="{type}" rule="r"/>
</scenario>
