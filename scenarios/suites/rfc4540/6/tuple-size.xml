<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/6/tuple-size"
          title="A tuple whose size contradicts its first octet is refused" checks="attribute-check"
          needs="{needs}" tags="format">
  <table>
    <row case="other-version" external="$peer:6000"/>
    <row case="ipv4-in-24-octets" external="$peer6:6000"/>
    <row case="full-in-4-octets" external="*" needs="external-wildcard port-wildcard"/>
  </table>
  <open/>
  <per internal="$host:5004" external="{external}" mangle="retag external" expect="refusal"/>
</scenario>
