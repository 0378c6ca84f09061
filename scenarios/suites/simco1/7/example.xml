<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/7/example"
          title="The example of section 7: a group is made and removed"
          checks="simco1-group-create simco1-group-remove">
  <open/>
  <group name="g" lifetime="2000"/>
  <group group="g" lifetime="0"/>
</scenario>
