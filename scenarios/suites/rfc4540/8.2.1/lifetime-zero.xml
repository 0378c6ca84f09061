<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.2.1/lifetime-zero" title="{type} with lifetime 0 makes no rule"
          checks="lifetime-zero" needs="{needs}" alone="true" tags="lifetime refusal">
  <table>
    <row case="prr" type="prr"/>
    <row case="per" type="per"/>
    <row case="pea" type="pea"/>
    <row case="pdr" type="pdr" role="admin" needs="pdr"/>
  </table>
  <open role="{role}"/>
  <open agent="listener" role="{role}"/>
  <prr name="r"/>
  <keep rules="r" checks="refusal-changes-nothing"/>
  <request type="{type}" rule="r" internal="$host:5004" external="$peer:6000" lifetime="0"
           expect="refusal"/>
  <prs rule="r"/>
</scenario>
