<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/6/attribute"
          title="{type} is refused after: {operation} {attribute}" checks="attribute-check"
          needs="{needs}" tags="format">
  <table>
    <row case="prr-parameters" type="prr" attribute="parameters"/>
    <row case="prr-lifetime" type="prr" attribute="lifetime"/>
    <row case="per-parameters" type="per" attribute="parameters"/>
    <row case="per-internal" type="per" attribute="internal"/>
    <row case="per-external" type="per" attribute="external"/>
    <row case="per-lifetime" type="per" attribute="lifetime"/>
    <row case="pea-parameters" type="pea" attribute="parameters"/>
    <row case="pea-external" type="pea" attribute="external"/>
    <row case="pea-lifetime" type="pea" attribute="lifetime"/>
    <row case="pea-pid" type="pea" attribute="pid"/>
    <row case="pdr-external" type="pdr" attribute="external" role="admin" needs="pdr"/>
    <row case="pdr-lifetime" type="pdr" attribute="lifetime" role="admin" needs="pdr"/>
    <row case="plc-pid" type="plc" attribute="pid"/>
    <row case="plc-lifetime" type="plc" attribute="lifetime"/>
    <row case="prs-pid" type="prs" attribute="pid"/>
  </table>
  <table>
    <row case="missing" operation="omit"/>
    <row case="doubled" operation="double"/>
    <row case="short" operation="shorten"/>
    <row case="long" operation="lengthen"/>
  </table>
  <open role="{role}"/>
  <prr name="r"/>
  <request type="{type}" rule="r" internal="$host:5004" external="$peer:6000" lifetime="30"
           mangle="{operation} {attribute}" expect="refusal"/>
  <prs rule="r" if="connected"/>
</scenario>
