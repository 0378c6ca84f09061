<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="pcp" id="pcp/13.3/one-each"
          title="A mapping can have one filter {when}"
          checks="pcp-filter-one" tags="history">
  <table>
    <row case="neighbour" when="beside another with a filter" path="neighbour" port="$port+1"/>
    <row case="deleted" when="in the place of a deleted one" path="deleted"/>
    <row case="cleared" when="after its filter was removed" path="cleared"/>
  </table>
  <open/>
  <map name="m" options="filter=$peer:6000"/>
  <map rule="m" lifetime="0" if="{path}=deleted"/>
  <map rule="m" options="filter=none" if="{path}=cleared"/>
  <map port="{port}" options="filter=$peer2:6000"/>
</scenario>
