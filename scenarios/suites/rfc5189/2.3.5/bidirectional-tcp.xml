<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc5189/2.3.5/bidirectional-tcp"
          title="A bidirectional TCP rule takes the first SYN from either side"
          checks="tcp-first-syn" tags="packets">
  <open/>
  <per name="r" protocol="tcp" direction="both" internal="$host:5004" external="$peer:6000"
       range="2"/>
  <packet protocol="tcp" flags="syn" from="$peer:6000" to="$r.outside" arrives="$host:5004"
          checks="tcp-first-syn"/>
  <packet protocol="tcp" flags="syn" from="$host:5005" to="$r.inside+1" arrives="$peer:6001"
          checks="tcp-first-syn"/>
  <packet protocol="udp" from="$peer:6000" to="$r.outside" arrives="never"
          checks="only-named-flow"/>
</scenario>
