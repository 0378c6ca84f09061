<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.3.2/refresh"
          title="A group's timeout can be raised and lowered"
          checks="simco1-group-refresh simco1-timeout">
  <open/>
  <group name="g"/>
  <group group="g" lifetime="200"/>
  <group group="g" lifetime="20"/>
  <group group="g" lifetime="$max-lifetime+100"/>
</scenario>
