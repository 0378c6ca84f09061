<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/8/next-session"
          title="A later session finds a binding as it was, or not at all"
          checks="simco1-bind" alone="true">
  <table>
    <row case="close" how="close"/>
    <row case="reset" how="drop"/>
  </table>
  <open/>
  <group name="g" lifetime="10"/>
  <bind name="b" group="g" source="$peer:6000" destination="$host:5004" lifetime="10"/>
  <close if="{how}=close"/>
  <drop reset="true" if="{how}=drop"/>
  <open agent="next"/>
  <bind agent="next" rule="b" lifetime="10" expect="any"/>
</scenario>
