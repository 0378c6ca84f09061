<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.8/unannounced" title="PDR is refused where it is not announced"
          checks="pdr-support" needs="!pdr" tags="disable refusal">
  <open/>
  <pdr internal="$host:5004" external="$peer:6000" lifetime="5" expect="refusal"/>
</scenario>
