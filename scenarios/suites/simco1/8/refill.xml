<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/8/refill"
          title="A full box has its {what} back when those of an ended session expire"
          checks="simco1-resources-return" slow="true" tags="history fill">
  <table>
    <row case="groups" what="groups"/>
    <row case="bindings" what="bindings"/>
  </table>
  <table>
    <row case="close" end="close"/>
    <row case="reset" reset="true"/>
  </table>
  <configure max-rules="24" if="simulated"/>
  <open/>
  <group name="g"/>
  <fill most="1100">
    <group name="g" expect="any" if="{what}=groups"/>
    <bind group="g" source="$peer:6000" destination="$round-host:10000+$i" expect="any"
          if="{what}=bindings"/>
  </fill>
  <pipeline each="g">
    <group group="g" lifetime="1"/>
  </pipeline>
  <close if="{end}=close"/>
  <drop reset="{reset}"/>
  <wait each="g"/>
  <open/>
  <group name="g"/>
  <refill checks="simco1-resources-return"/>
</scenario>
