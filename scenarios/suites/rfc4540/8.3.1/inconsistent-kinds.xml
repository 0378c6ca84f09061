<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.3.1/inconsistent-kinds"
          title="The tuples of a {type} {kind} are checked too"
          checks="tuple-location tuple-protocol tuple-range" needs="{needs}" ip="{ip}" tags="refusal">
  <table>
    <row case="per" type="per" role="owner"/>
    <row case="pea" type="pea" role="owner"/>
    <row case="pdr" type="pdr" role="admin" needs="pdr"/>
  </table>
  <table>
    <row case="tcp" kind="for TCP" protocol="tcp" other="udp" direction="both"/>
    <row case="ipv6" kind="for IPv6" ip="ipv6" other="tcp" direction="out"/>
  </table>
  <open role="{role}"/>
  <prr name="r" protocol="{protocol}" range="2"/>
  <request type="{type}" rule="r" group="r" protocol="{protocol}" direction="{direction}" range="2"
           internal="$host:5004" external="$peer:6000" internal-location="outside" expect="refusal"/>
  <request type="{type}" rule="r" group="r" protocol="{protocol}" direction="{direction}" range="2"
           internal="$host:5004" external="$peer:6000" external-location="inside" expect="refusal"/>
  <request type="{type}" rule="r" group="r" protocol="{protocol}" direction="{direction}" range="2"
           internal="$host:5004" external="$peer:6000" external-protocol="{other}" expect="refusal"/>
  <request type="{type}" rule="r" group="r" protocol="{protocol}" direction="{direction}" range="2"
           internal="$host:5004" external="$peer:6000" external-range="1" expect="refusal"/>
</scenario>
