<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/7.2/plain-tcp"
          title="Where TLS is required, plain TCP gets no session" checks="secure-transport"
          needs="tls-required" tags="security session">
  <knock transport="plain" checks="secure-transport"/>
</scenario>
