<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/4.1/same-request-id"
          title="Requests with one RID, or with falling ones, are each carried out"
          checks="simco1-request-id">
  <open/>
  <group name="g" rid="32345"/>
  <group name="second" rid="32345"/>
  <group group="second" rid="32345" lifetime="0"/>
  <bind name="b" group="g" rid="32345" source="$peer:6000" destination="$host:5004"/>
  <bind rule="b" rid="32344" lifetime="30"/>
  <bind rule="b" rid="0" lifetime="20"/>
  <resv rule="b" rid="2147483647" expect="411"/>
  <resv name="r" group="g" rid="2147483646" internal="$host:5006"/>
  <resv rule="r" rid="2147483646" lifetime="0"/>
  <close rid="2147483645"/>
</scenario>
