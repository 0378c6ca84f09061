<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="afwc" id="afwc/12.1/caller-controls"
          title="The calling endpoint gets its mapping before its INVITE leaves"
          checks="afwc-call-media">
  <!-- The initiator stands for the endpoint's own SIP stack. -->
  <open/>
  <call flow="basic" behind="caller" hold="0.5" speed="20" heard="both" checks="afwc-call-media"/>
  <order is="Start Offer Request Response INVITE-out 200-in" if="nat"/>
</scenario>
