<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.4.2/wide-range"
          title="NOSP 257 is refused, or is not taken for 1"
          checks="simco1-group-create" alone="true">
  <table>
    <row case="resv" type="resv"/>
    <row case="bind" type="bind"/>
  </table>
  <open/>
  <group name="g"/>
  <request type="{type}" name="b" group="g" range="257" internal="$host:5004" source="$peer:6000"
           destination="$host:5004" expect="any"/>
  <request type="{type}" group="g" internal="$host2:5260" source="$peer:6256" destination="$host2:5260"
           expect="any" if="$b"/>
  <request type="{type}" rule="b" range="1" expect="445" if="$b"/>
</scenario>
