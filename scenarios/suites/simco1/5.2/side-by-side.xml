<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.2/side-by-side"
          title="Each connection has a session of its own"
          checks="simco1-close simco1-open-first">
  <open agent="first"/>
  <connect agent="second"/>
  <group agent="second" expect="any"/>
  <open agent="second"/>
  <close agent="first"/>
  <group agent="second" lifetime="0"/>
</scenario>
