<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/6/first-request" title="{type} without a session is refused"
          checks="first-request-is-se" tags="format session">
  <table>
    <row case="sa" type="sa"/>
    <row case="st" type="st"/>
    <row case="prr" type="prr"/>
    <row case="per" type="per"/>
    <row case="pea" type="pea"/>
    <row case="pdr" type="pdr"/>
    <row case="plc" type="plc"/>
    <row case="prs" type="prs"/>
    <row case="prl" type="prl"/>
  </table>
  <connect/>
  <request type="{type}" pid="$unused-pid" internal="$host:5004" external="$peer:6000" lifetime="5"
           expect="refusal"/>
</scenario>
