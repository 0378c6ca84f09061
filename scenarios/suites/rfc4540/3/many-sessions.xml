<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/3/many-sessions" title="Sessions of one agent work side by side"
          checks="parallel-sessions" tags="session">
  <open agent="first"/>
  <open agent="second"/>
  <open agent="third"/>
  <prl agent="first" checks="parallel-sessions"/>
  <st agent="second"/>
  <prl agent="third"/>
  <prl agent="first"/>
</scenario>
