<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.4.2/timeouts"
          title="A binding's timeout is limited by the request, by MAX_TO and by its group"
          checks="simco1-timeout simco1-max-timeout simco1-group-cap">
  <table>
    <row case="resv" type="resv"/>
    <row case="bind" type="bind"/>
  </table>
  <table>
    <row case="asked" group="60" binding="20"/>
    <row case="group" group="30" binding="300"/>
    <row case="group-plus-one" group="61" binding="62"/>
    <row case="maximum" group="$max-lifetime+100" binding="$max-lifetime+100"/>
    <row case="maximum-plus-one" group="$max-lifetime+1" binding="$max-lifetime+1"/>
    <row case="16-bits" group="65536" binding="65536"/>
  </table>
  <open/>
  <group name="g" lifetime="{group}"/>
  <request type="{type}" name="b" group="g" internal="$host:5004" source="$peer:6000" destination="$host:5004" lifetime="{binding}"/>
  <request type="{type}" rule="b" lifetime="{binding}"/>
</scenario>
