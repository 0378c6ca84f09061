<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="afwc" id="afwc/9/ipv6"
          title="A box that has no IPv6 address takes no part in discovery over IPv6"
          checks="afwc-match-nothing" needs="!nat" ip="ipv6" tags="packets">
  <discover from="$peer" to="$host" finds="nothing" checks="afwc-match-nothing"/>
</scenario>
