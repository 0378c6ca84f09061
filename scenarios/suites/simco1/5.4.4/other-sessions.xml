<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.4.4/other-sessions"
          title="A binding stays, and its 540 comes, after another session {what}"
          checks="simco1-binding-expiry" tags="history">
  <table>
    <row case="same-agent" role="owner"/>
    <row case="stranger" role="stranger"/>
  </table>
  <table>
    <row case="talks" what="has sent the latest request"/>
    <row case="closed" what="has been closed" end="close"/>
    <row case="reset" what="has been reset" end="drop"/>
    <row case="refused" what="has gone back to CLOSED" end="hello"/>
  </table>
  <open/>
  <group name="g"/>
  <bind name="kept" group="g" source="$peer:6000" destination="$host:5004"/>
  <open agent="other" role="{role}"/>
  <bind name="b" group="g" source="$peer:6000" destination="$host:5006" lifetime="1"/>
  <group agent="other" lifetime="0"/>
  <close agent="other" if="{end}=close"/>
  <drop agent="other" reset="true" if="{end}=drop"/>
  <hello agent="other" authentication="other" expect="421" if="{end}=hello"/>
  <wait expiry="b"/>
  <bind rule="kept"/>
</scenario>
