<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/6/sub-type" title="Sub-type {sub} is refused as not a request"
          checks="sub-type-check session-stays-open" tags="format">
  <table>
    <row case="zero" sub="00"/>
    <row case="after-st" sub="04"/>
    <row case="before-prr" sub="10"/>
    <row case="prd" sub="16"/>
    <row case="after-prd" sub="17"/>
    <row case="pes" sub="23"/>
    <row case="pds" sub="24"/>
    <row case="high-bit" sub="a2"/>
    <row case="last" sub="ff"/>
    <row case="before-prs" sub="20"/>
    <row case="after-pds" sub="25"/>
  </table>
  <open/>
  <raw hex="01{sub} 0000 $tid" expect="refusal"/>
</scenario>
