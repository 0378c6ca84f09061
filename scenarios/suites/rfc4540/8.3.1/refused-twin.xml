<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.3.1/refused-twin"
          title="A refused PER for an enabled flow leaves that rule and its ports as they are"
          checks="refusal-changes-nothing" tags="enable refusal">
  <open/>
  <per name="r" internal="$host:5004" external="$peer:6000"/>
  <keep rules="r" checks="refusal-changes-nothing"/>
  <per group="r" internal="$host:5004" external="$peer:6000" lifetime="0" expect="refusal"/>
  <prs rule="r"/>
  <per internal="$host2:5004" external="$peer:6000"/>
</scenario>
