<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/6/idle-is-no-stall"
          title="A session that is silent between messages gets no BFM"
          checks="session-stays-open whole-message" slow="true" tags="format session">
  <open/>
  <prl split="3" expect="any"/>
  <wait seconds="63"/>
  <prl expect="any" checks="session-stays-open"/>
</scenario>
