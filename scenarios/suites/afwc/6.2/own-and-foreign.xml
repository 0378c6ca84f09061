<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="afwc" id="afwc/6.2/own-and-foreign"
          title="A stranger's own pinhole in a Close gives no right to the owner's"
          checks="afwc-close-owner">
  <table>
    <row case="own-first" order="own p"/>
    <row case="own-last" order="p own"/>
  </table>
  <open/>
  <open role="stranger"/>
  <pinhole name="p" selectors="udp $peer:6000 > $host:5004" if="!nat"/>
  <pinhole name="p" selectors="udp $peer:6000 > $host:5004"
           tuples="udp $host:5004" if="nat"/>
  <pinhole name="own" agent="stranger" selectors="udp $peer:6000 > $host2:5004" if="!nat"/>
  <pinhole name="own" agent="stranger" selectors="udp $peer:6000 > $host2:5004"
           tuples="udp $host2:5004" if="nat"/>
  <close agent="stranger" rule="{order}" expect="any"/>
  <close rule="p"/>
</scenario>
