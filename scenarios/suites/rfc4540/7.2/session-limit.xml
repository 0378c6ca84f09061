<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/7.2/session-limit"
          title="A session beyond the limit is refused until another ends"
          checks="session-limit refusal-closes-connection" tags="session">
  <configure max-sessions="2"/>
  <open agent="first"/>
  <open agent="second"/>
  <open agent="third" expect="0x0321" checks="session-limit"/>
  <closed agent="third"/>
  <st agent="first"/>
  <open agent="third" expect="success" checks="session-limit"/>
</scenario>
