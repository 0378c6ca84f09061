<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="afwc" id="afwc/6.1.3/offered-to-another"
          title="An id that was offered to another initiator opens nothing"
          checks="afwc-offered-id">
  <open/>
  <open role="stranger"/>
  <pinhole selectors="udp $peer:6000 > $host:5004" agent="stranger" copy="owner" offer="latest"
           expect="any" if="!nat"/>
  <pinhole selectors="udp $peer:6000 > $host:5004" tuples="udp $host:5004" agent="stranger"
           copy="owner" offer="latest" expect="any" if="nat"/>
</scenario>
