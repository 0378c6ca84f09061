<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.4.2/distinct"
          title="Different endpoints get external sets that do not overlap"
          checks="simco1-distinct-sets" needs="nat" alone="if-near">
  <table>
    <row case="resv" type="resv" other="bind"/>
    <row case="bind" type="bind" other="resv"/>
  </table>
  <open/>
  <group name="g"/>
  <request type="{type}" group="g" range="2" internal="$host:5004" source="$peer:6000" destination="$host:5004"/>
  <request type="{type}" group="g" range="4" internal="$host2:5004" source="$peer:6000" destination="$host2:5004"/>
  <request type="{type}" group="g" range="2" internal="$host:5006" source="$peer:6000" destination="$host:5006"/>
  <!-- The other type of request, and then TCP, which a NAT may count apart. -->
  <request type="{other}" group="g" internal="$host2+1:5004" source="$peer:6000" destination="$host2+1:5004" expect="any"/>
  <request type="{type}" group="g" protocol="tcp" range="2" internal="$host:5010" source="$peer:6000"
           destination="$host:5010" expect="any"/>
  <request type="{type}" group="g" protocol="tcp" range="2" internal="$host2:5010" source="$peer:6000"
           destination="$host2:5010" expect="any"/>
</scenario>
