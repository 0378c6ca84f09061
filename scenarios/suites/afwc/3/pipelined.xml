<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="afwc" id="afwc/3/pipelined"
          title="Each of many requests in one write is answered"
          checks="afwc-reply-owed afwc-request-identifier">
  <open/>
  <pipeline repeat="40">
    <pinhole selectors="udp $peer:6000 > $host:$i+5000" if="!nat"/>
    <pinhole selectors="udp $peer:6000 > $host:$i+5000" tuples="udp $host:$i+5000" if="nat"/>
    <start/>
  </pipeline>
</scenario>
