<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/6/foreign-attribute" title="{type} with {what} is refused"
          checks="attribute-check session-stays-open" needs="{needs}" tags="format">
  <table>
    <row case="st" type="st"/>
    <row case="prr" type="prr"/>
    <row case="per" type="per"/>
    <row case="pea" type="pea"/>
    <row case="pdr" type="pdr" role="admin" needs="pdr"/>
    <row case="plc" type="plc"/>
    <row case="prs" type="prs"/>
    <row case="prl" type="prl"/>
  </table>
  <table>
    <row case="owner" what="an owner attribute" hex="0008 0004 6e616d65"/>
    <row case="undefined" what="an undefined attribute" hex="000c 0004 00000000"/>
  </table>
  <open role="{role}"/>
  <prr name="r"/>
  <request type="{type}" rule="r" internal="$host:5004" external="$peer:6000" lifetime="30"
           mangle="append {hex}" expect="refusal"/>
  <prs rule="r"/>
</scenario>
