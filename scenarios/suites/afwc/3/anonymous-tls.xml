<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="afwc" id="afwc/3/anonymous-tls"
          title="No Offer is made without a certificate" checks="afwc-client-certificate"
          needs="tls-required">
  <knock transport="anonymous-tls" checks="afwc-client-certificate"/>
</scenario>
