<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/4.3.10/undefined-direction"
          title="Direction {direction} makes no rule" checks="field-values" tags="enable refusal">
  <table>
    <row case="zero" direction="0"/>
    <row case="four" direction="4"/>
    <row case="high-bit" direction="0x81"/>
  </table>
  <table>
    <row case="per" type="per"/>
    <row case="pea" type="pea"/>
  </table>
  <open/>
  <prr name="r" if="{type}=pea"/>
  <request type="{type}" rule="r" direction="{direction}" internal="$host:5004"
           external="$peer:6000" expect="refusal"/>
</scenario>
