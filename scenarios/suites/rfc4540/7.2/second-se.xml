<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/7.2/second-se" title="SE in an open session changes nothing"
          checks="se-not-applicable session-stays-open" tags="session">
  <open/>
  <prr name="r"/>
  <se expect="refusal"/>
  <prs rule="r"/>
</scenario>
