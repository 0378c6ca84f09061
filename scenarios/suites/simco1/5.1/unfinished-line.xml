<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.1/unfinished-line"
          title="A line that has no end when its connection closes is not carried out"
          checks="simco1-group-refresh">
  <open/>
  <group name="g"/>
  <open agent="second"/>
  <line agent="second" text="group $rid $g.gid 0" end="none" expect="any"/>
  <drop agent="second"/>
  <wait seconds="0.1"/>
  <group group="g"/>
</scenario>
