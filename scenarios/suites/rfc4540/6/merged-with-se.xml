<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/6/merged-with-se"
          title="A request that shares a write with SE is answered in the new session"
          checks="one-reply" needs="!challenges" tags="format session">
  <connect/>
  <pipeline>
    <se/>
    <prl expect="any"/>
  </pipeline>
</scenario>
