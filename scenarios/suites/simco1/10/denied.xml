<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/10/denied"
          title="An agent that is not allowed gets no session, or at least no binding"
          checks="simco1-authentication">
  <open role="denied" expect="any"/>
  <group name="g" expect="any" if="connected"/>
  <bind group="g" source="$peer:6000" destination="$host:5004" expect="any" if="connected $g"/>
</scenario>
