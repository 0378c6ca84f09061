<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.4.4/changed-removal"
          title="A removal with other parameters gets 445, and the binding is gone"
          checks="simco1-modification simco1-failure-removes">
  <open/>
  <group name="g"/>
  <bind name="b" group="g" source="$peer:6000" destination="$host:5004"/>
  <bind rule="b" source="$peer:6002" lifetime="0" expect="445 243"/>
  <bind rule="b" lifetime="0" expect="440"/>
</scenario>
