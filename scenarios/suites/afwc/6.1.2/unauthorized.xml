<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="afwc" id="afwc/6.1.2/unauthorized"
          title="An unauthorized initiator is refused, and its connection closed"
          checks="afwc-start-authorized afwc-start-terminates">
  <open role="denied" expect="any"/>
</scenario>
