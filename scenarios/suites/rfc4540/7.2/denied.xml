<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/7.2/denied" title="An agent without authorization gets no session"
          checks="se-authorization refusal-closes-connection" tags="session access">
  <table>
    <row case="plain"/>
    <row case="with-challenge" challenge="0102030405060708"/>
  </table>
  <open role="denied" challenge="{challenge}" expect="refusal"/>
  <closed/>
</scenario>
