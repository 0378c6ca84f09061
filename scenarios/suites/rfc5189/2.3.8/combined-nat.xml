<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc5189/2.3.8/combined-nat"
          title="A combined NAT serves each mode as it is asked for" checks="combined-nat"
          needs="twice-nat !protocol-translation" tags="packets reserve nat">
  <configure also-traditional="true"/>
  <open/>
  <prr name="plain" mode="traditional" expect="success"/>
  <prr name="twice" mode="twice"/>
  <pea rule="plain" direction="both" internal="$host:5004" external="$peer:6000"/>
  <pea rule="twice" direction="both" internal="$host2:5004" external="$peer2:6000"/>
  <prs rule="plain"/>
  <check value="$twice.inside" differs="$peer2:6000" checks="combined-nat"/>
  <packet from="$host:5004" to="$peer:6000" arrives="$peer:6000" source="$plain.outside"
          checks="combined-nat"/>
  <packet from="$host2:5004" to="$peer2:6000" arrives="never" checks="combined-nat"/>
  <packet from="$host2:5004" to="$twice.inside" arrives="$peer2:6000" checks="combined-nat"/>
</scenario>
