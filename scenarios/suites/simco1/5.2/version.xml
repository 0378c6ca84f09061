<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.2/version"
          title="Another version gets 420 in each state, and the connection ends"
          checks="simco1-version simco1-disconnect">
  <table>
    <row case="closed" state="closed"/>
    <row case="noauth" state="noauth"/>
    <row case="open" state="open"/>
  </table>
  <connect/>
  <hello if="{state}=noauth"/>
  <open if="{state}=open"/>
  <hello version="SIMCO/99.0" expect="420"/>
  <settle/>
</scenario>
