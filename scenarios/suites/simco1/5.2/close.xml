<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.2/close"
          title="close gets 220 in each state, and ends the connection in NOAUTH and OPEN"
          checks="simco1-close {ends}">
  <table>
    <row case="closed" state="closed"/>
    <row case="noauth" state="noauth" ends="simco1-disconnect"/>
    <row case="open" state="open" ends="simco1-disconnect"/>
  </table>
  <connect/>
  <hello if="{state}=noauth"/>
  <open if="{state}=open"/>
  <close expect="220"/>
  <closed if="!{state}=closed"/>
</scenario>
