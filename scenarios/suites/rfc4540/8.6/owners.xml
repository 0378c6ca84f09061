<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.6/owners" title="A status names the agent that made the rule"
          checks="status-owner prs-reports" tags="status access">
  <open/>
  <open role="stranger"/>
  <prr name="a"/>
  <per name="b" internal="$host:5004" external="$peer:6000"/>
  <prr agent="stranger" name="c"/>
  <per agent="stranger" name="d" internal="$host2:5004" external="$peer2:6000"/>
  <prs rule="a"/>
  <prs rule="b"/>
  <prs agent="stranger" rule="c"/>
  <prs agent="stranger" rule="d"/>
</scenario>
