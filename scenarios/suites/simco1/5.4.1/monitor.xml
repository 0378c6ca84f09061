<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.4.1/monitor"
          title="An agent that may not configure gets no binding"
          checks="simco1-access">
  <table>
    <row case="resv" type="resv"/>
    <row case="bind" type="bind"/>
  </table>
  <open role="monitor"/>
  <group name="g" expect="any"/>
  <request type="{type}" group="g" internal="$host:5004" source="$peer:6000" destination="$host:5004" expect="any" if="$g"/>
</scenario>
