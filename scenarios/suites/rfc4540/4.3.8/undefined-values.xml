<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/4.3.8/undefined-values" title="A tuple with {what} makes no rule"
          checks="field-values" needs="{needs}" tags="refusal">
  <table>
    <row case="per" type="per" role="owner"/>
    <row case="pea" type="pea" role="owner"/>
    <row case="pdr" type="pdr" role="admin" needs="pdr"/>
  </table>
  <table>
    <row case="range-zero" what="range 0" internal="$host:5004" external="$peer:6000" range="0"/>
    <row case="internal-overflow" what="internal ports past 65535" internal="$host:65535"
         external="$peer:6000" range="2"/>
    <row case="external-overflow" what="external ports past 65535" internal="$host:5004"
         external="$peer:65535" range="2"/>
    <row case="internal-prefix" what="an overlong internal prefix" internal="$host/129:5004"
         external="$peer:6000"/>
    <row case="external-prefix" what="an overlong external prefix" internal="$host:5004"
         external="$peer/255:6000"/>
  </table>
  <open role="{role}"/>
  <prr name="r" if="{type}=pea"/>
  <request type="{type}" rule="r" internal="{internal}" external="{external}" range="{range}"
           expect="refusal"/>
</scenario>
