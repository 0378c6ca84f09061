<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.2/reserve" title="A {protocol} reservation is made and reported"
          checks="prr-granted status-type status-values" ip="{ip}" tags="reserve">
  <table>
    <row case="udp" protocol="udp"/>
    <row case="tcp" protocol="tcp"/>
    <row case="udp-ipv6" protocol="udp" ip="ipv6"/>
  </table>
  <open/>
  <prr name="r" protocol="{protocol}" lifetime="40"/>
  <prs rule="r"/>
</scenario>
