<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="sanity" title="The target grants a plain binding and removes it">
  <table>
    <row case="first" works="yes"/>
    <row case="last" works="yes"/>
    <!-- SIMCO/1.0 has nothing for administrators alone, so this case does nothing. -->
    <row case="administrator" works="no"/>
  </table>
  <open if="{works}=yes"/>
  <group name="g" if="{works}=yes"/>
  <bind name="plain" group="g" source="$peer:6000" destination="$host:5004" if="{works}=yes"/>
  <bind rule="plain" lifetime="0" if="{works}=yes"/>
  <group group="g" lifetime="0" if="{works}=yes"/>
</scenario>
