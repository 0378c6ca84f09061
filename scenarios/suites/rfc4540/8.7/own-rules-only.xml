<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.7/own-rules-only"
          title="Each agent's list has no rule that it may not access"
          checks="list-access list-complete" tags="status access">
  <open/>
  <open role="stranger"/>
  <prr/>
  <per internal="$host:5004" external="$peer:6000"/>
  <prr agent="stranger"/>
  <prl agent="stranger" expect="any"/>
  <prl expect="any"/>
</scenario>
