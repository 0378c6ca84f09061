<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.4/no-group"
          title="A binding needs a group that exists"
          checks="simco1-unknown-group">
  <table>
    <row case="resv" type="resv"/>
    <row case="bind" type="bind"/>
  </table>
  <table>
    <row case="zero" gid="0"/>
    <row case="unused" gid="$unused-gid"/>
  </table>
  <open/>
  <request type="{type}" gid="{gid}" internal="$host:5004" source="$peer:6000" destination="$host:5004" expect="430"/>
</scenario>
