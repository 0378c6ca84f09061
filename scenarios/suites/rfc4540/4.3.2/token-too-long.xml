<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/4.3.2/token-too-long" title="A token of 4,097 octets is malformed"
          checks="attribute-check" tags="session format">
  <connect/>
  <se challenge="0102030405060708"/>
  <sa token="5a*4097" expect="refusal"/>
</scenario>
