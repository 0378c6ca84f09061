<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.3.2/removed-at-once"
          title="A removed group is unknown to the next request of the same write"
          checks="simco1-group-remove">
  <open/>
  <group name="g"/>
  <pipeline>
    <group group="g" lifetime="0"/>
    <group group="g" lifetime="0" expect="430"/>
  </pipeline>
</scenario>
