<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.8.2/ordinary-agent"
          title="An ordinary agent's PDR is refused, or has its full effect"
          checks="transaction-authorization" needs="pdr" tags="disable access">
  <open/>
  <per name="r" internal="$host:5004" external="$peer:6000"/>
  <pdr internal="$host:5004" external="$peer:6000" expect="any"/>
  <prs rule="r" expect="any"/>
</scenario>
