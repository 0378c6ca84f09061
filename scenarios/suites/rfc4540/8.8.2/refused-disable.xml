<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.8.2/refused-disable" title="A refused PDR ({what}) ends no rule"
          checks="refusal-changes-nothing" needs="pdr {needs}" tags="disable refusal">
  <table>
    <row case="lifetime-zero" what="lifetime 0" agent="admin" lifetime="0"/>
    <row case="inconsistent" what="wrong location" agent="admin" location="outside"/>
    <row case="unauthorized" what="no authorization" agent="monitor" needs="!monitor-makes-rules"/>
  </table>
  <open/>
  <open role="{agent}"/>
  <per name="r" internal="$host:5004" external="$peer:6000"/>
  <keep rules="r" checks="refusal-changes-nothing"/>
  <pdr agent="{agent}" internal="$host:5004" external="$peer:6000" external-location="{location}"
       lifetime="{lifetime}" expect="refusal"/>
  <prs rule="r"/>
  <per internal="$host:5004" external="$peer:6000"/>
</scenario>
