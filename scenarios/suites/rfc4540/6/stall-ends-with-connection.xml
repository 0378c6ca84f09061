<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/6/stall-ends-with-connection"
          title="A message that a closed connection left incomplete does not stall a later session"
          checks="session-stays-open" slow="true" tags="format session">
  <open agent="gone"/>
  <raw agent="gone" hex="0121 0008 $tid 0005"/>
  <wait seconds="0.25"/>
  <drop agent="gone"/>
  <wait seconds="0.25"/>
  <open agent="next"/>
  <wait seconds="62"/>
  <prl agent="next" expect="any" checks="session-stays-open"/>
</scenario>
