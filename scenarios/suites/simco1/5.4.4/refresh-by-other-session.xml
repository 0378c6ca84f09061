<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.4.4/refresh-by-other-session"
          title="A {what} that another session refreshes is not announced as ended">
  <table>
    <row case="binding" what="binding" rule="b"/>
    <row case="group" what="group" rule="g"/>
  </table>
  <open/>
  <open agent="second"/>
  <group name="g"/>
  <bind name="b" group="g" source="$peer:6000" destination="$host:5004"/>
  <!-- The first refresh shows whether the second session has access. -->
  <group agent="second" group="g" expect="any" if="{what}=binding"/>
  <bind agent="second" rule="b" expect="any" if="{what}=group"/>
  <keep rules="{rule}" checks="simco1-bind" if="$reply=231|$reply=242"/>
  <bind agent="second" rule="b" if="{what}=binding $reply=231"/>
  <group agent="second" group="g" if="{what}=group $reply=242"/>
  <group agent="owner" lifetime="0"/>
</scenario>
