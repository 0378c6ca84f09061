<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.4/unknown-in-each-request"
          title="An unknown GID or BID is refused with timeout {lifetime}, and what exists stays"
          checks="simco1-unknown-group simco1-unknown-binding">
  <table>
    <row case="refresh" lifetime="60"/>
    <row case="removal" lifetime="0"/>
  </table>
  <table>
    <row case="resv" type="resv"/>
    <row case="bind" type="bind"/>
  </table>
  <open/>
  <group name="g"/>
  <request type="{type}" name="b" group="g" internal="$host:5004" source="$peer:6000"
           destination="$host:5004"/>
  <request type="{type}" rule="b" gid="0" lifetime="{lifetime}" expect="430"/>
  <request type="{type}" rule="b" gid="$unused-gid" lifetime="{lifetime}" expect="430"/>
  <request type="{type}" rule="b" gid="0" bid="0" lifetime="{lifetime}" expect="430"/>
  <request type="{type}" rule="b" gid="$unused-gid" bid="0" lifetime="{lifetime}" expect="430"/>
  <request type="{type}" rule="b" bid="$unused-pid" lifetime="{lifetime}" expect="440"/>
  <request type="{type}" rule="b"/>
</scenario>
