<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="afwc" id="afwc/7.4/try-again"
          title="A busy responder asks for another try" checks="afwc-resources">
  <configure max-sessions="1"/>
  <open/>
  <open agent="late" expect="TRY_AGAIN RESOURCE_NOT_AVAILABLE" checks="afwc-resources"/>
  <drop/>
  <wait seconds="0.1"/>
  <start agent="late"/>
</scenario>
