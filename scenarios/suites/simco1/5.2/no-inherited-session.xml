<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.2/no-inherited-session"
          title="A new connection has no session after an open one {how}" checks="simco1-open-first"
          alone="if-near" tags="history">
  <table>
    <row case="close" how="ended with close" end="close"/>
    <row case="reset" how="was reset" reset="true"/>
  </table>
  <open agent="staying"/>
  <open agent="before"/>
  <close agent="before" if="{end}=close"/>
  <drop agent="before" reset="{reset}"/>
  <group lifetime="0"/>
  <connect agent="a"/>
  <group agent="a" lifetime="5" expect="any"/>
  <hello agent="a" expect="any"/>
</scenario>
