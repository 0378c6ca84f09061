<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc5189/4.2/calls"
          title="The {flow} call gets its media with the strategy {strategy} and {behind} behind a box"
          needs="simulated port-translation|!nat" checks="address-translation" tags="sip packets">
  <table>
    <row case="basic" flow="basic" outcome="answered" heard="both"/>
    <row case="early-media" flow="early-media" outcome="answered" heard="both"/>
    <row case="late-offer" flow="late-offer" outcome="answered" heard="both"/>
    <row case="re-invite" flow="re-invite" outcome="answered" heard="both"/>
    <row case="audio-video" flow="audio-video" outcome="answered" heard="both"/>
  </table>
  <table>
    <row case="fallback" strategy="fallback" behind="caller"/>
    <row case="reserve" strategy="reserve" behind="caller"/>
    <row case="incoming" strategy="fallback" behind="callee"/>
  </table>
  <open/>
  <call flow="{flow}" strategy="{strategy}" behind="{behind}" hold="3" expect="{outcome}" heard="{heard}"
        checks="address-translation"/>
  <prl/>
</scenario>
