<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/7.2/se-before-sa"
          title="SE while authentication is pending changes nothing"
          checks="se-not-applicable sa-opens" tags="session">
  <connect/>
  <se challenge="0102030405060708"/>
  <se expect="refusal"/>
  <sa/>
  <prl expect="any"/>
</scenario>
