<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.8/disable" title="A disable rule is made, reported and listed"
          checks="pdr-granted status-type status-values" needs="pdr" ip="{ip}" tags="disable">
  <table>
    <row case="udp" protocol="udp"/>
    <row case="tcp-range" protocol="tcp" range="5"/>
    <row case="ipv6" protocol="udp" ip="ipv6"/>
  </table>
  <open role="admin"/>
  <pdr name="block" protocol="{protocol}" range="{range}" internal="$host:5004"
       external="$peer:6000"/>
  <prs rule="block"/>
  <prl expect="any"/>
</scenario>
