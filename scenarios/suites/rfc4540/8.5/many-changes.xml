<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.5/many-changes"
          title="A rule is the same after 300 changes of its lifetime" checks="plc-changes"
          needs="fast|simulated" tags="history lifetime">
  <open/>
  <open agent="listener"/>
  <per name="r" internal="$host:5004" external="$peer:6000"/>
  <pipeline repeat="100">
    <plc rule="r" lifetime="60" expect="any"/>
    <plc rule="r" lifetime="60" expect="any"/>
    <plc rule="r" lifetime="30" expect="any"/>
  </pipeline>
  <prs rule="r"/>
</scenario>
