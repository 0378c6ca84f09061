<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/6/pause-in-payload"
          title="A request that pauses for 4 s is served" checks="whole-message" tags="format timer">
  <open/>
  <prs pid="$unused-pid" split="10" pause="4" expect="any"/>
</scenario>
