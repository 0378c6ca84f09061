<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.2.1/monitor-in-group"
          title="A monitor cannot add a {type} rule to the owner's group" tags="group access">
  <table>
    <row case="prr" type="prr"/>
    <row case="per" type="per"/>
  </table>
  <open/>
  <open role="monitor"/>
  <prr name="r"/>
  <request type="{type}" agent="monitor" group="r" internal="$host:5004" external="$peer:6000"
           expect="refusal"/>
</scenario>
