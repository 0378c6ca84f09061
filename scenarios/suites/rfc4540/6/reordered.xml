<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/6/reordered"
          title="Attributes in another order are served or refused as malformed"
          checks="per-granted" tags="format">
  <open/>
  <per name="r" internal="$host:5004" external="$peer:6000" mangle="first lifetime" expect="any"/>
  <prs rule="r" if="$r"/>
</scenario>
