<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/7.1/policy-before-sa"
          title="{type} is not served while authentication is pending" checks="noauth-no-policy"
          tags="session">
  <table>
    <row case="prr" type="prr"/>
    <row case="per" type="per"/>
    <row case="prl" type="prl"/>
    <row case="prs" type="prs"/>
    <row case="pdr" type="pdr"/>
    <row case="plc" type="plc"/>
  </table>
  <connect/>
  <se challenge="0102030405060708"/>
  <request type="{type}" pid="$unused-pid" internal="$host:5004" external="$peer:6000" lifetime="5"
           expect="refusal"/>
</scenario>
