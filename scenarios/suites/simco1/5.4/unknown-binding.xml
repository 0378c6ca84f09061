<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.4/unknown-binding"
          title="A BID that is not in use gets 440"
          checks="simco1-unknown-binding">
  <table>
    <row case="resv" type="resv"/>
    <row case="bind" type="bind"/>
  </table>
  <open/>
  <group name="g"/>
  <request type="{type}" group="g" bid="$unused-pid" internal="$host:5004" source="$peer:6000" destination="$host:5004" expect="440"/>
</scenario>
