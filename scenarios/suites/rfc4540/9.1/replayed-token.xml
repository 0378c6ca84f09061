<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/9.1/replayed-token"
          title="A token from an earlier session opens no new one" checks="token-replay"
          needs="fresh-tokens" tags="session security">
  <open agent="honest"/>
  <connect agent="eavesdropper"/>
  <se agent="eavesdropper"/>
  <sa agent="eavesdropper" token="replayed" copy="honest" expect="0x0323" checks="token-replay"/>
</scenario>
