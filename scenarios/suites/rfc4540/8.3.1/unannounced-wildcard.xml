<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.3.1/unannounced-wildcard"
          title="{type} with {what} is refused unless that is announced" checks="wildcard-support"
          needs="{needs} {lacks}" tags="wildcard refusal">
  <table>
    <row case="per" type="per" role="owner" expect="refusal"/>
    <row case="pea" type="pea" role="owner" expect="refusal"/>
    <!-- An administrator may be offered more wildcards than the owner (RFC 5189 2.1.8). -->
    <row case="pdr" type="pdr" role="admin" needs="pdr" expect="any"/>
  </table>
  <table>
    <row case="internal-prefix" what="an internal prefix" lacks="!internal-wildcard"
         internal="$hosts:5004" external="$peer:6000"/>
    <row case="external-prefix" what="an external prefix" lacks="!external-wildcard"
         internal="$host:5004" external="$peers:6000"/>
    <row case="any-internal" what="any internal address" lacks="!internal-wildcard"
         internal="$any-host:5004" external="$peer:6000"/>
    <row case="any-external" what="any external address" lacks="!external-wildcard"
         internal="$host:5004" external="$any-peer:6000"/>
    <row case="internal-protocols-only" what="an internal tuple of protocols only"
         lacks="!internal-wildcard" internal="*" external="$peer:6000"/>
    <row case="external-protocols-only" what="an external tuple of protocols only"
         lacks="!external-wildcard" internal="$host:5004" external="*"/>
    <row case="internal-port" what="any internal port" lacks="!port-wildcard" internal="$host:*"
         external="$peer:6000"/>
    <row case="external-port" what="any external port" lacks="!port-wildcard" internal="$host:5004"
         external="$peer:*"/>
  </table>
  <open role="{role}"/>
  <prr name="r" if="{type}=pea"/>
  <request type="{type}" rule="r" internal="{internal}" external="{external}" expect="{expect}"/>
</scenario>
