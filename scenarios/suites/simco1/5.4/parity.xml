<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.4/parity"
          title="The external port keeps the parity of the internal one"
          checks="simco1-nat-set" needs="nat">
  <table>
    <row case="resv" type="resv"/>
    <row case="bind" type="bind"/>
  </table>
  <table>
    <row case="udp" protocol="udp"/>
    <row case="tcp" protocol="tcp"/>
  </table>
  <open/>
  <group name="g"/>
  <request type="{type}" group="g" protocol="{protocol}" internal="$host:5001" source="$peer:6000" destination="$host:5001"/>
  <request type="{type}" group="g" protocol="{protocol}" internal="$host:5003" source="$peer:6000" destination="$host:5003"/>
  <request type="{type}" group="g" protocol="{protocol}" internal="$host:5006" source="$peer:6000" destination="$host:5006"/>
  <request type="{type}" group="g" protocol="{protocol}" internal="$host:5008" source="$peer:6000" destination="$host:5008"/>
</scenario>
