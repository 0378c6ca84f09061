<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc5189/2.3.9/twin-expires"
          title="A rule keeps its state and its ports when an identical one expires"
          checks="individual-lifetime" tags="history enable lifetime">
  <open/>
  <per name="first" internal="$host:5004" external="$peer:6000" lifetime="1"/>
  <per name="r" internal="$host:5004" external="$peer:6000"/>
  <keep rules="r" checks="individual-lifetime"/>
  <wait expiry="first"/>
  <prs rule="r"/>
  <pipeline repeat="2">
    <per internal="$host2:5004+$i" external="$peer:6000" expect="any"/>
  </pipeline>
</scenario>
