<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="afwc" id="afwc/7.3/several-tuples"
          title="Each tuple of a Request gets a mapping of its own"
          checks="afwc-nat-info afwc-mapping-unique" needs="nat">
  <open/>
  <pinhole tuples="udp $host:5004; udp $host:5005; udp $host2:5004; tcp $host:5004"/>
</scenario>
