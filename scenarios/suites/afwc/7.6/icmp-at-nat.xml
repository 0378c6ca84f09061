<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="afwc" id="afwc/7.6/icmp-at-nat"
          title="ICMP_MESSAGE narrows a mapping too" checks="afwc-icmp-filter" needs="nat">
  <open/>
  <pinhole name="p" tuples="icmp $host" icmp="8/0"/>
  <packet from="$peer" to="$p.outside" arrives="never" protocol="icmp" icmp="13/0"
          checks="afwc-icmp-filter"/>
  <packet from="$peer" to="$p.outside" arrives="$host" protocol="icmp" icmp="8/0"
          checks="afwc-icmp-filter"/>
</scenario>
