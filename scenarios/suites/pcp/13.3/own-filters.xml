<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="pcp" id="pcp/13.3/own-filters"
          title="A mapping has no filter of {what}"
          checks="pcp-map-forwards" tags="packets history" needs="dataplane">
  <table>
    <row case="neighbour" what="another mapping" port="$port+1"/>
    <row case="deleted" what="the deleted one before it" path="deleted"/>
  </table>
  <open/>
  <map name="old" options="filter=$peer:6000"/>
  <map rule="old" lifetime="0" if="{path}=deleted"/>
  <map name="m" port="{port}"/>
  <packet from="$peer2:6000" to="$m.outside" arrives="$m.internal" checks="pcp-map-forwards"/>
</scenario>
