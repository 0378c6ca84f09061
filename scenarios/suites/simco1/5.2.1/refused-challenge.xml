<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.2.1/refused-challenge"
          title="A challenge that the box refuses leaves the connection in CLOSED"
          checks="simco1-challenge simco1-back-to-closed">
  <connect/>
  <hello challenge="x" expect="221 421"/>
  <group expect="any" if="connected"/>
  <hello expect="any" if="connected"/>
</scenario>
