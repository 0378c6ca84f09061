<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.2/address-only"
          title="Protocol 0 reserves an address, or is refused" checks="prr-granted" alone="true"
          tags="reserve">
  <open/>
  <prr name="r" protocol="any" expect="any"/>
  <prs rule="r" if="$r"/>
</scenario>
