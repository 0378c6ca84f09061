<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.5/unknown-rule"
          title="{type} for a PID that is not in use is refused" checks="rule-exists"
          tags="refusal">
  <table>
    <row case="pea" type="pea" lifetime="30"/>
    <row case="plc" type="plc" lifetime="30"/>
    <row case="delete" type="plc" lifetime="0"/>
    <row case="prs" type="prs"/>
  </table>
  <open/>
  <prr name="r"/>
  <request type="{type}" pid="$unused-pid" internal="$host:5004" external="$peer:6000"
           lifetime="{lifetime}" expect="0x0343" checks="rule-exists"/>
</scenario>
