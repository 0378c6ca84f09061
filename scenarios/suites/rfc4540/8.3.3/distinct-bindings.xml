<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.3.3/distinct-bindings"
          title="Different internal endpoints get mappings that can be told apart"
          checks="binding-unique address-translation" needs="nat" tags="packets enable nat">
  <open/>
  <per name="a" direction="both" internal="$host:5004" external="$peer:6000" range="2"/>
  <per name="b" direction="both" internal="$host2:5004" external="$peer:6000" range="2"/>
  <per name="c" direction="both" internal="$host:5006" external="$peer:6001"/>
  <per name="d" direction="both" internal="$host:5006" external="$peer2:6001"/>
  <packet from="$peer:6001" to="$a.outside+1" arrives="$host:5005" checks="address-translation"/>
  <packet from="$peer:6000" to="$b.outside" arrives="$host2:5004" checks="address-translation"/>
  <packet from="$peer:6001" to="$c.outside" arrives="$host:5006" checks="address-translation"/>
  <packet from="$peer2:6001" to="$d.outside" arrives="$host:5006" checks="address-translation"/>
</scenario>
