<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.4.1/nosp"
          title="No ports, or ports past 65535, get 446"
          checks="simco1-nosp-check">
  <table>
    <row case="resv" type="resv"/>
    <row case="bind" type="bind"/>
  </table>
  <table>
    <row case="zero" range="0" port="5004"/>
    <row case="past-the-end" range="2" port="65535" also="444 441"/>
    <row case="16-bits" range="65537" port="5004" also="444 441"/>
  </table>
  <open/>
  <group name="g"/>
  <request type="{type}" group="g" range="{range}" internal="$host:{port}" source="$peer:6000"
           destination="$host:{port}" expect="446 {also}"/>
</scenario>
