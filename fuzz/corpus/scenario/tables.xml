<?xml version="1.0" encoding="UTF-8"?>
<!-- Format version 1 as it was released. The files of this folder never change. -->
<scenario version="1" id="formats/1" title="An inbound {protocol} rule" needs="nat" tags="old">
  <table>
    <row case="udp" protocol="udp"/>
    <row case="tcp" protocol="tcp"/>
  </table>
  <open/>
  <open role="admin"/>
  <pipeline split="3 ...">
    <per name="rtp" direction="in" protocol="{protocol}" internal="$host:5004" external="$peer:6000"
         lifetime="60"/>
    <raw hex="0122 0000 $tid"/>
  </pipeline>
  <are agent="admin" rule="rtp" lifetime="$rtp.lifetime"/>
  <check value="$rtp.outside" equals="192.0.2.200:40000"/>
  <packet protocol="{protocol}" from="$peer:6000" to="$rtp.outside" arrives="$host:5004"
          checks="address-translation"/>
  <drop agent="admin" reset="true"/>
  <wait expiry="rtp"/>
  <prs rule="rtp" expect="0x0343"/>
</scenario>
