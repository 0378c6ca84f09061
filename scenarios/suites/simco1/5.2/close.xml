<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.2/close"
          title="close gets 220 in each state, and the connection ends"
          checks="simco1-close simco1-disconnect">
  <table>
    <row case="closed" state="closed"/>
    <row case="noauth" state="noauth"/>
    <row case="open" state="open"/>
  </table>
  <connect/>
  <hello if="{state}=noauth"/>
  <open if="{state}=open"/>
  <close expect="220"/>
  <closed/>
</scenario>
