<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/4.3.2/challenge-too-long"
          title="A challenge of 4,097 octets is malformed" checks="attribute-check"
          tags="session format">
  <connect/>
  <se challenge="5a*4097" expect="refusal"/>
</scenario>
