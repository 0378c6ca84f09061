<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/10/plain-tcp"
          title="A box that requires TLS gives no session without it"
          checks="simco1-secure-transport" needs="tls-required">
  <knock transport="plain" checks="simco1-secure-transport"/>
</scenario>
