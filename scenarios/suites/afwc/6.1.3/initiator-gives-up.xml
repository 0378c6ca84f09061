<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="afwc" id="afwc/6.1.3/initiator-gives-up"
          title="A Request with an ERROR opens nothing" checks="afwc-initiator-error">
  <open/>
  <pinhole selectors="udp $peer:6000 > $host:5004" info="ERROR ACCESS_NOT_ALLOWED" expect="any"
           if="!nat"/>
  <pinhole selectors="udp $peer:6000 > $host:5004" tuples="udp $host:5004"
           info="ERROR ACCESS_NOT_ALLOWED" expect="any" if="nat"/>
</scenario>
