<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="afwc" id="afwc/7.4/partly-mapped"
          title="A Request that is refused at its last tuple gives back the mappings of the others"
          checks="afwc-resources-return" needs="nat" tags="history fill">
  <configure pool-size="4"/>
  <open/>
  <fill most="8">
    <pinhole name="p" tuples="udp $round-host:$i+10000" expect="any"/>
  </fill>
  <pipeline each="p">
    <close rule="p"/>
  </pipeline>
  <pinhole name="large" expect="any"
           tuples="udp $round-host:5004; udp $round-host:5005; udp $round-host:5006;
                   udp $round-host:5007; udp $round-host:5008"/>
  <close rule="large" if="$large"/>
  <refill checks="afwc-resources-return"/>
</scenario>
