<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.2/others-before-open"
          title="A connection without a session cannot touch a session's bindings"
          checks="simco1-open-first">
  <table>
    <row case="closed" steps="0"/>
    <row case="noauth" steps="1"/>
  </table>
  <open/>
  <group name="g"/>
  <bind name="b" group="g" source="$peer:6000" destination="$host:5004"/>
  <connect agent="second"/>
  <hello agent="second" if="{steps}=1"/>
  <resv agent="second" group="g" internal="$host:5006" expect="any"/>
  <bind agent="second" rule="b" lifetime="0" expect="any" if="connected"/>
  <hello agent="second" expect="any" if="connected"/>
  <bind rule="b"/>
</scenario>
