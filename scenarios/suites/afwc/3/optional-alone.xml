<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="afwc" id="afwc/3/optional-alone"
          title="A body with nothing but an unknown optional element is answered"
          checks="afwc-reply-owed">
  <open/>
  <start mangle="optional" expect="any"/>
  <start/>
</scenario>
