<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/7.3/sa-in-session" title="SA in an open session changes nothing"
          checks="sa-not-applicable session-stays-open" tags="session">
  <open/>
  <sa token="none" expect="refusal"/>
  <prl expect="any"/>
</scenario>
