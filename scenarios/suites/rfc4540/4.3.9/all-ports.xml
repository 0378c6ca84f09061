<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/4.3.9/all-ports"
          title="Range 0xFFFF reserves every port, or is refused" checks="prr-granted" alone="true"
          tags="reserve">
  <open/>
  <prr name="all" range="0xffff" expect="any"/>
  <prs rule="all" if="$all"/>
</scenario>
