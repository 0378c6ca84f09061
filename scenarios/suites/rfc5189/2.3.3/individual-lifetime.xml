<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc5189/2.3.3/individual-lifetime"
          title="Members of a group keep their own lifetimes"
          checks="individual-lifetime status-lifetime" tags="group lifetime">
  <open/>
  <prr name="long" lifetime="80"/>
  <per name="short" group="long" internal="$host:5004" external="$peer:6000" lifetime="20"/>
  <keep rules="long" checks="individual-lifetime"/>
  <prs rule="long"/>
  <prs rule="short"/>
  <plc rule="short" lifetime="1"/>
  <prs rule="long"/>
  <wait expiry="short"/>
  <prs rule="long"/>
</scenario>
