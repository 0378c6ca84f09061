<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc5189/2.3.8/full-table"
          title="A full rule table refuses a new rule, and takes one again after a deletion"
          checks="lack-of-resources" tags="refusal">
  <configure max-rules="2"/>
  <open/>
  <prr name="a"/>
  <per name="b" internal="$host:5004" external="$peer:6000"/>
  <per internal="$host2:5004" external="$peer2:6000" expect="0x0342" checks="lack-of-resources"/>
  <pea rule="a" internal="$host2:5004" external="$peer2:6000"/>
  <plc rule="b" lifetime="0"/>
  <prr/>
</scenario>
