<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.4.1/several-defects"
          title="A request with an unknown identifier and no ports gets the code of either"
          checks="simco1-unknown-group simco1-unknown-binding">
  <open/>
  <group name="g"/>
  <bind gid="$unused-gid" range="0" source="$peer:6000" destination="$host:5004" expect="430 446"/>
  <bind group="g" bid="$unused-pid" range="0" source="$peer:6000" destination="$host:5004"
        expect="440 446"/>
</scenario>
