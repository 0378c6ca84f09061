<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="afwc" id="afwc/10/tuple"
          title="A tuple alone needs authorization for all its peers">
  <on box="guarded"/>
  <open/>
  <pinhole tuples="udp $host:5004" unauthorized="initiator" expect="refusal"/>
</scenario>
