<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/9.1/reflected-token"
          title="The middlebox's answer to its own challenge opens no session"
          checks="token-reflection" needs="fresh-tokens" tags="session security">
  <connect agent="intruder"/>
  <se/>
  <connect agent="accomplice"/>
  <se agent="accomplice" challenge="copied" copy="intruder"/>
  <sa token="reflected" copy="accomplice" expect="0x0323" checks="token-reflection"/>
</scenario>
