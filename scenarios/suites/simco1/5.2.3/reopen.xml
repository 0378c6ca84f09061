<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.2.3/reopen"
          title="The same authentication again gets the same 222, and changes nothing"
          checks="simco1-reopen">
  <open/>
  <group name="g"/>
  <bind name="b" group="g" source="$peer:6000" destination="$host:5004"/>
  <hello authentication="repeated" expect="222"/>
  <bind rule="b"/>
</scenario>
