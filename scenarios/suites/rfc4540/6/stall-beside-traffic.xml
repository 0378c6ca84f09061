<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/6/stall-beside-traffic"
          title="An incomplete message {when} gets a BFM after 60 s, while others are served"
          checks="stall-timeout" slow="true" tags="history format">
  <table>
    <row case="behind-request" when="that came with a whole one" state="open"/>
    <row case="before-sa" when="before SA" state="noauth"/>
  </table>
  <open agent="other"/>
  <connect agent="a"/>
  <open agent="a" if="{state}=open"/>
  <se agent="a" challenge="0102030405060708" if="{state}=noauth"/>
  <pipeline if="{state}=open">
    <prs agent="a" pid="$unused-pid" expect="any"/>
    <raw agent="a" hex="0121 0008 $tid"/>
  </pipeline>
  <raw agent="a" hex="0102 0008 $tid" if="{state}=noauth"/>
  <wait seconds="4"/>
  <prs agent="other" pid="$unused-pid" expect="any"/>
  <st agent="other"/>
  <closed agent="a"/>
</scenario>
