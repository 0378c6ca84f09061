<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.3.2/remove"
          title="A removed group is unknown"
          checks="simco1-group-remove">
  <open/>
  <group name="g"/>
  <group group="g" lifetime="0"/>
  <group group="g" lifetime="0" expect="430"/>
</scenario>
