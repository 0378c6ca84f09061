<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.3.1/create"
          title="Each new group has a GID of its own, and may stay empty"
          checks="simco1-group-create simco1-identifiers simco1-timeout">
  <open/>
  <group name="g"/>
  <group name="second" lifetime="20"/>
  <group name="third" lifetime="$max-lifetime+100"/>
  <group group="g"/>
</scenario>
