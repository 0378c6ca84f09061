<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/6/no-attributes"
          title="Each request that needs attributes is refused without any" checks="attribute-check"
          tags="format">
  <open/>
  <raw hex="0111 0000 $tid" expect="refusal"/>
  <raw hex="0112 0000 $tid" expect="refusal"/>
  <open agent="second"/>
  <raw agent="second" hex="0113 0000 $tid" expect="refusal"/>
  <raw agent="second" hex="0115 0000 $tid" expect="refusal"/>
</scenario>
