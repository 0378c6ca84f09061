<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="pcp" id="pcp/13.3/many-packets"
          title="If many filters are accepted, each lets its peer in"
          checks="pcp-filter-one" tags="packets" needs="dataplane">
  <open/>
  <!-- The first filter comes again at the end, where it takes no room. -->
  <map name="m" options="filter=$peer:6000 filter=$peer:6001 filter=$peer:6002 filter=$peer:6003 filter=$peer:6004 filter=$peer:6005 filter=$peer:6006 filter=$peer:6007 filter=$peer:6008 filter=$peer:6009 filter=$peer:6010 filter=$peer:6011 filter=$peer:6012 filter=$peer:6013 filter=$peer:6014 filter=$peer:6015 filter=$peer:6016 filter=$peer:6000"
       expect="MAP-SUCCESS EXCESSIVE_REMOTE_PEERS"/>
  <packet from="$peer:6000" to="$m.outside" arrives="$m.internal" checks="pcp-filter-one" if="$m"/>
  <packet from="$peer:6016" to="$m.outside" arrives="$m.internal" checks="pcp-filter-one" if="$m"/>
</scenario>
