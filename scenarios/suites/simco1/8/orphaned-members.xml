<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/8/orphaned-members"
          title="A reservation and a binding of an ended session expire before their group"
          checks="simco1-bind" tags="history">
  <table>
    <row case="close" end="close"/>
    <row case="teardown" end="drop"/>
    <row case="back-to-closed" end="hello"/>
  </table>
  <open/>
  <group name="g" lifetime="10"/>
  <bind name="b" group="g" source="$peer:6000" destination="$host:5004" lifetime="1"/>
  <resv name="r" group="g" internal="$host:5006" lifetime="1"/>
  <close if="{end}=close"/>
  <hello authentication="other" expect="421" if="{end}=hello"/>
  <drop/>
  <wait seconds="3.1"/>
  <open agent="next"/>
  <bind agent="next" rule="b" lifetime="0" expect="refusal"/>
  <resv agent="next" rule="r" lifetime="0" expect="refusal"/>
  <bind agent="next" rule="b" lifetime="10" expect="refusal"/>
</scenario>
