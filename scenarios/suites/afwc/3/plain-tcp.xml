<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="afwc" id="afwc/3/plain-tcp" title="No Offer is made without TLS"
          checks="afwc-secure-transport" needs="tls-required">
  <knock transport="plain" checks="afwc-secure-transport"/>
</scenario>
