<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.3.3/same-port-other-protocol"
          title="A host's UDP and TCP rules for one port each keep their outside port"
          checks="binding-unique" needs="port-translation" tags="enable nat">
  <open/>
  <per protocol="udp" internal="$host:5004" external="$peer:6000"/>
  <per protocol="tcp" internal="$host:5004" external="$peer:6000"/>
  <!-- A NAT that let the TCP rule share the UDP mapping still takes that TCP port for free. -->
  <pipeline repeat="2">
    <per protocol="tcp" internal="$host2:5004+$i" external="$peer:6000"/>
  </pipeline>
</scenario>
