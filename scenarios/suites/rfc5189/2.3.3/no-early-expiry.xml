<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc5189/2.3.3/no-early-expiry"
          title="A rule lasts as long as it was granted" checks="rule-persists rule-expires"
          slow="true" tags="lifetime">
  <open/>
  <per name="control" internal="$host2:5004" external="$peer2:6000" lifetime="60"/>
  <per name="r" internal="$host:5004" external="$peer:6000" lifetime="8"/>
  <keep rules="r" checks="rule-persists"/>
  <wait expiry="r"/>
</scenario>
