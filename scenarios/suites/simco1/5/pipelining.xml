<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5/pipelining"
          title="Requests that come together are answered one by one, in order"
          checks="simco1-one-reply">
  <open/>
  <group name="g"/>
  <pipeline repeat="20">
    <bind group="g" source="$peer:6000" destination="$host:5004+$i"/>
    <group gid="$unused-gid" expect="430"/>
    <resv group="g" internal="$host:7000" lifetime="0"/>
  </pipeline>
</scenario>
