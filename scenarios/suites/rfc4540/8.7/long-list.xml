<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.7/long-list" title="A list of 60 rules fits any connection"
          checks="list-complete" alone="true" tags="status">
  <open/>
  <prl/>
  <pipeline repeat="60">
    <per internal="$host:7000+$i" external="$peer:6000"/>
  </pipeline>
  <prl/>
</scenario>
