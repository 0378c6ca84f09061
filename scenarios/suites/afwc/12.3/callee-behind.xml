<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="afwc" id="afwc/12.3/callee-behind"
          title="The mapping for the called party is made between the 200 and its forwarding"
          checks="afwc-call-media">
  <open/>
  <call flow="basic" behind="callee" hold="0.5" speed="20" heard="both" checks="afwc-call-media"/>
  <order is="INVITE-in INVITE-out 200-in Start Offer Request Response 200-out" if="nat"/>
</scenario>
