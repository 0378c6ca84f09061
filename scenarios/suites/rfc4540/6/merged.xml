<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/6/merged" title="Requests that share a write are all answered"
          checks="one-reply" tags="format">
  <table>
    <row case="one-write"/>
    <row case="cut-in-second-header" split="27"/>
    <row case="cut-in-second-payload" split="40"/>
    <row case="cut-anywhere" split="13 ..."/>
  </table>
  <open/>
  <pipeline split="{split}">
    <prr name="a"/>
    <per name="b" internal="$host:5004" external="$peer:6000"/>
    <prl expect="any"/>
    <prs pid="$unused-pid" expect="refusal"/>
    <prr name="c" protocol="tcp"/>
  </pipeline>
  <prs rule="b"/>
</scenario>
