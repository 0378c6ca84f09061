<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc5189/2.3.9/again-after-deletion"
          title="A deleted rule can be made again" checks="overlap-accepted" tags="packets enable">
  <open/>
  <per name="a" internal="$host:5004" external="$peer:6000"/>
  <plc rule="a" lifetime="0"/>
  <per name="b" internal="$host:5004" external="$peer:6000" checks="overlap-accepted"/>
  <packet from="$peer:6000" to="$b.outside" arrives="$host:5004" checks="address-translation"/>
</scenario>
