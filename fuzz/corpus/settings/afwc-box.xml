<box version="1" name="afwc">
  <capabilities nat="true" port-translation="true" max-lifetime="30"/>
  <interface name="east" side="inside"/>
  <pool addresses="192.0.2.200"/>
  <agent name="owner" source="127.0.1.0/24"/>
  <afwc>
    <server selectors="any 198.51.100.0/24 > 10.0.0.0/8"/>
    <fw selectors="50 0.0.0.0 > 10.0.0.0/255.0.0.0 spi 7; any [::] > [fd00::]/8 label 9"/>
    <fw-ctl agent="owner" selectors="udp 198.51.100.0/24:53 > 10.0.0.0/24:5000-5999"/>
    <application id="5060" version="2.0" allowed="false"/>
    <attach agent="owner" interface="east"/>
  </afwc>
</box>
