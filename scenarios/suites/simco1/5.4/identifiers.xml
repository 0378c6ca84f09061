<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.4/identifiers"
          title="A BID is unique across groups"
          checks="simco1-identifiers">
  <open/>
  <group name="g"/>
  <group name="other"/>
  <resv name="r" group="g" internal="$host:5004"/>
  <resv group="other" internal="$host:5006"/>
  <resv rule="r" lifetime="0"/>
</scenario>
