<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.4.4/refresh-by-other-session"
          title="A refresh in another session is not announced as the binding's end"
          checks="simco1-bind">
  <open/>
  <open agent="second"/>
  <group name="g"/>
  <bind name="b" group="g" source="$peer:6000" destination="$host:5004"/>
  <bind agent="second" rule="b" expect="any"/>
  <group agent="owner" lifetime="0"/>
  <bind agent="owner" rule="b" expect="any"/>
</scenario>
