<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/3/old-tls" title="TLS 1.1 is refused, or noted"
          checks="tls-version" needs="tls" tags="security">
  <knock transport="old-tls" checks="tls-version"/>
</scenario>
