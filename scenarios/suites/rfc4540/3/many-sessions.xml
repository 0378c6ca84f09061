<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/3/many-sessions" title="Several sessions work side by side"
          checks="parallel-sessions" tags="session">
  <open agent="first"/>
  <open agent="second"/>
  <open agent="third"/>
  <prl agent="first" expect="any" checks="parallel-sessions"/>
  <st agent="second"/>
  <prl agent="third" expect="any"/>
  <prl agent="first" expect="any"/>
</scenario>
