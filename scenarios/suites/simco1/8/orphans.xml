<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/8/orphans"
          title="A binding that survives its session still ends with its timeout"
          checks="simco1-orphans-expire" slow="true" alone="true">
  <table>
    <row case="close" how="close"/>
    <row case="teardown" how="drop"/>
  </table>
  <open/>
  <group name="g" lifetime="2"/>
  <bind group="g" source="$peer:6000" destination="$host:5004" lifetime="2"/>
  <close if="{how}=close"/>
  <drop if="{how}=drop"/>
  <!-- The scenario runs alone, so the agent has no session at all when the timers fall due. -->
  <wait seconds="4.2"/>
  <open agent="next"/>
  <group agent="next" group="g" lifetime="0" expect="430"/>
</scenario>
