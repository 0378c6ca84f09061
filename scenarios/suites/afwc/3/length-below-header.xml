<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="afwc" id="afwc/3/length-below-header"
          title="A Length that leaves no room for the access type ends the connection"
          checks="afwc-framing-lost">
  <open/>
  <start mangle="cut-header" expect="nothing"/>
  <closed checks="afwc-framing-lost"/>
</scenario>
