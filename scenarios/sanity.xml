<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="sanity" title="The target grants a plain rule and deletes it">
  <table>
    <row case="first"/>
    <row case="last"/>
  </table>
  <open/>
  <per name="plain" internal="$host:5004" external="$peer:6000"/>
  <plc rule="plain" lifetime="0"/>
</scenario>
