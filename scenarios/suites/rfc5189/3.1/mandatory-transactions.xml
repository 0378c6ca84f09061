<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc5189/3.1/mandatory-transactions"
          title="An ordinary agent is served every mandatory transaction"
          checks="mandatory-transactions" tags="session">
  <open/>
  <prr name="r"/>
  <pea rule="r" internal="$host:5004" external="$peer:6000"/>
  <per internal="$host2:5004" external="$peer2:6000"/>
  <plc rule="r" lifetime="1"/>
  <prs rule="r"/>
  <prl checks="mandatory-transactions"/>
</scenario>
