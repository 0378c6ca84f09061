<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/7.4/terminate" title="ST is answered and the connection closed"
          checks="st-answered st-closes-connection silence-after-end" tags="session">
  <open/>
  <st/>
  <closed/>
</scenario>
