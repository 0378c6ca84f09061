<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/7.1/no-inherited-session"
          title="A new connection has no session after an open one {how}" checks="{checks}"
          needs="{needs}" alone="if-near" tags="history session">
  <table>
    <row case="request" next="prl" checks="first-request-is-se"/>
    <row case="denied" next="open" role="denied" checks="se-authorization"/>
    <row case="bad-token" next="sa" needs="authentication" checks="sa-authentication"/>
  </table>
  <table>
    <row case="st" how="ended with ST" end="st"/>
    <row case="reset" how="was reset" reset="true"/>
  </table>
  <open agent="staying"/>
  <open agent="before"/>
  <st agent="before" if="{end}=st"/>
  <drop agent="before" reset="{reset}"/>
  <prl expect="any"/>
  <connect agent="a" role="{role}"/>
  <prl agent="a" expect="refusal" if="{next}=prl"/>
  <open agent="a" role="{role}" expect="refusal" if="{next}=open"/>
  <se agent="a" if="{next}=sa"/>
  <sa agent="a" token="altered" expect="0x0323" checks="sa-authentication" if="{next}=sa"/>
</scenario>
