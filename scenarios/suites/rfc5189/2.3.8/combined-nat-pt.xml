<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc5189/2.3.8/combined-nat-pt"
          title="A reservation without an inside tuple need not serve two IP versions"
          checks="pea-fits" needs="twice-nat protocol-translation" tags="reserve nat">
  <configure also-traditional="true"/>
  <open/>
  <prr name="plain" mode="traditional" expect="success"/>
  <pea rule="plain" internal="$host:5004" external="$peer:6000" expect="any"/>
  <prs rule="plain"/>
</scenario>
