<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.1/unknown-command"
          title="An unknown command gets 411"
          checks="simco1-unknown-command">
  <table>
    <row case="alone" line="status $rid"/>
    <row case="with-fields" line="list $rid 0 0"/>
    <row case="longer" line="groups $rid 0 0"/>
    <row case="shorter" line="grou $rid 0 0"/>
  </table>
  <open/>
  <line text="{line}" expect="411"/>
  <group lifetime="0"/>
</scenario>
