<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.7/too-big" title="8,191 rules fit into a list, and 8,192 do not"
          checks="list-too-big" alone="true" slow="true" tags="status heavy">
  <open/>
  <pipeline repeat="8191">
    <per internal="$host:10000+$i" external="$peer:6000" lifetime="120"/>
  </pipeline>
  <prl expect="any"/>
  <per internal="$host:5004" external="$peer:6000"/>
  <prl expect="refusal"/>
</scenario>
