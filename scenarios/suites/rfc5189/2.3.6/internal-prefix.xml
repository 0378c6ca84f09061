<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc5189/2.3.6/internal-prefix"
          title="An internal prefix matches from its first address to its last"
          checks="wildcard-matching" needs="internal-wildcard" tags="packets wildcard">
  <open/>
  <per name="r" direction="out" internal="$hosts:5004" external="$peer:6000"/>
  <prs rule="r"/>
  <packet from="$host-1:5004" to="$r.inside" arrives="$peer:6000" checks="wildcard-matching"/>
  <packet from="$host+2:5004" to="$r.inside" arrives="$peer:6000" checks="wildcard-matching"/>
  <packet from="$host+3:5004" to="$r.inside" arrives="never" checks="wildcard-matching"/>
</scenario>
