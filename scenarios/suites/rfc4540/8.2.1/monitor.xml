<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.2.1/monitor"
          title="An agent that may not configure is refused {type}"
          checks="transaction-authorization" needs="{needs}" tags="access">
  <table>
    <row case="prr" type="prr" needs="!monitor-makes-rules"/>
    <row case="per" type="per" needs="!monitor-makes-rules"/>
    <row case="pea" type="pea"/>
    <row case="pdr" type="pdr" needs="pdr !monitor-makes-rules"/>
    <row case="plc" type="plc"/>
  </table>
  <open/>
  <open role="monitor"/>
  <prr name="r"/>
  <prs agent="monitor" rule="r" expect="any"/>
  <request type="{type}" agent="monitor" rule="r" internal="$host:5004" external="$peer:6000"
           lifetime="30" expect="refusal"/>
  <prs rule="r"/>
</scenario>
