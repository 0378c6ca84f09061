<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.3.1/inconsistent" title="{type} with {what} is refused"
          checks="{checks}" needs="{needs}" tags="refusal">
  <table>
    <row case="per" type="per" role="owner"/>
    <row case="pea" type="pea" role="owner"/>
    <row case="pdr" type="pdr" role="admin" needs="pdr"/>
  </table>
  <table>
    <row case="swapped" what="swapped locations" checks="tuple-location" first="external"
         second="internal"/>
    <row case="first-inside" what="an inside tuple first" checks="tuple-location" first="inside"/>
    <row case="second-outside" what="an outside tuple second" checks="tuple-location"
         second="outside"/>
    <row case="both-internal" what="two internal tuples" checks="tuple-location" second="internal"/>
    <row case="protocols" what="two protocols" checks="tuple-protocol" protocol="tcp"/>
    <row case="one-any-protocol" what="one protocol wildcard" checks="tuple-protocol"
         protocol="any"/>
    <row case="longer-external" what="a longer external range" checks="tuple-range"
         external-range="2"/>
    <row case="longer-internal" what="a longer internal range" checks="tuple-range"
         internal-range="2"/>
  </table>
  <open role="{role}"/>
  <prr name="r" range="{internal-range}" if="{type}=pea"/>
  <request type="{type}" rule="r" internal="$host:5004" external="$peer:6000"
           internal-location="{first}" external-location="{second}" external-protocol="{protocol}"
           internal-range="{internal-range}" external-range="{external-range}" expect="refusal"/>
  <prs rule="r" if="{type}=pea"/>
</scenario>
