<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/4.3.8/prefix-33" title="An IPv4 prefix of 33 bits makes no rule"
          checks="field-values" ip="ipv4" tags="refusal">
  <open/>
  <per internal="$host:5004" external="$peer/33:6000" expect="refusal"/>
</scenario>
