<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.4/ended-identifiers"
          title="After {how}, each request for the old identifier is refused"
          checks="{checks}">
  <table>
    <row case="group" how="a group is removed" ends="group" code="430" checks="simco1-group-remove"/>
    <row case="binding" how="a binding is removed" ends="binding" code="440" checks="simco1-remove"/>
  </table>
  <open/>
  <group name="g"/>
  <bind name="b" group="g" source="$peer:6000" destination="$host:5004"/>
  <resv name="r" group="g" internal="$host:5006"/>
  <group group="g" lifetime="0" if="{ends}=group"/>
  <bind rule="b" lifetime="0" if="{ends}=binding"/>
  <resv rule="r" lifetime="0" if="{ends}=binding"/>
  <bind rule="b" expect="{code} 440"/>
  <resv rule="r" expect="{code} 440"/>
  <bind rule="r" source="$peer:6000" destination="$host:5006" expect="{code} 440"/>
  <bind group="g" source="$peer:6000" destination="$host:5008" expect="430" if="{ends}=group"/>
  <resv group="g" internal="$host:5008" expect="430" if="{ends}=group"/>
  <group group="g" expect="430" if="{ends}=group"/>
  <!-- It may get the old GID, but not the old members. -->
  <group name="next" if="{ends}=group"/>
  <bind rule="b" group="next" expect="440" if="$next"/>
  <resv rule="r" group="next" expect="440" if="$next"/>
</scenario>
