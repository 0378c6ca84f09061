<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.4/wrong-gid-keeps-binding"
          title="A request with an unknown GID is discarded"
          checks="simco1-unknown-group">
  <open/>
  <group name="g"/>
  <bind name="b" group="g" source="$peer:6000" destination="$host:5004"/>
  <bind rule="b" gid="$unused-gid" lifetime="0" expect="430"/>
  <bind rule="b"/>
</scenario>
