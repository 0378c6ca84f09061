<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="pcp" id="pcp/8.5/epoch"
          title="The epoch counts seconds, in errors too"
          checks="pcp-epoch-advances">
  <open/>
  <map name="m"/>
  <wait seconds="5"/>
  <map rule="m"/>
  <map rule="m" client="$host2" expect="any"/>
  <announce expect="any"/>
</scenario>
