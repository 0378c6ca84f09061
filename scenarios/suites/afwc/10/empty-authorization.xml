<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="afwc" id="afwc/10/empty-authorization"
          title="FW_CTL without selectors gets no Offer" checks="afwc-empty-authorization">
  <open role="monitor" expect="any"/>
</scenario>
