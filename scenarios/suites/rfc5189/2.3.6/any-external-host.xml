<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc5189/2.3.6/any-external-host"
          title="{what} lets every external host in, for one protocol" checks="wildcard-matching"
          needs="external-wildcard port-wildcard" tags="packets wildcard">
  <table>
    <row case="prefix-zero" what="Prefix length 0" external="$any-peer:*"/>
    <row case="protocols-only" what="A tuple of protocols only" external="*"/>
  </table>
  <open/>
  <per name="r" internal="$host:5004" external="{external}"/>
  <prs rule="r"/>
  <packet from="$peer:1234" to="$r.outside" arrives="$host:5004" checks="wildcard-matching"/>
  <packet from="$peer+5:4321" to="$r.outside" arrives="$host:5004" checks="wildcard-matching"/>
  <packet protocol="tcp" from="$peer:1234" to="$r.outside" arrives="never"
          checks="only-named-flow"/>
</scenario>
