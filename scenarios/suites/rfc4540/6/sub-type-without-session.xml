<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/6/sub-type-without-session"
          title="An undefined sub-type without a session closes the connection"
          checks="first-request-is-se error-closes-connection" tags="format">
  <connect/>
  <raw hex="017e 0000 $tid" expect="refusal"/>
  <closed/>
</scenario>
