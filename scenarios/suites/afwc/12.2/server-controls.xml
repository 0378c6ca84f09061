<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="afwc" id="afwc/12.2/server-controls"
          title="The call control server holds the INVITE until it has the mapping"
          checks="afwc-call-media">
  <table>
    <row case="wildcard" strategy="fallback"/>
    <row case="reserve" strategy="reserve"/>
  </table>
  <open/>
  <call flow="basic" behind="caller" strategy="{strategy}" hold="0.5" speed="20" heard="both"
        checks="afwc-call-media"/>
  <order is="INVITE-in Start Offer Request Response INVITE-out 200-in 200-out" if="nat"/>
</scenario>
