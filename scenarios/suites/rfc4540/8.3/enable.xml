<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.3/enable"
          title="An enable rule for {protocol}, direction {direction}, is made and reported"
          checks="per-granted status-type status-values" ip="{ip}" tags="enable">
  <table>
    <row case="udp" protocol="udp"/>
    <row case="tcp" protocol="tcp"/>
    <row case="udp-ipv6" protocol="udp" ip="ipv6"/>
  </table>
  <table>
    <row case="in" direction="in" parity="same"/>
    <row case="out" direction="out" parity="any"/>
    <row case="both" direction="both" parity="same"/>
  </table>
  <open/>
  <per name="r" protocol="{protocol}" direction="{direction}" parity="{parity}"
       internal="$host:5005" external="$peer:6000"/>
  <prs rule="r"/>
</scenario>
