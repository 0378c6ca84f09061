<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.3.1/ip-version" title="A rule for {what} is refused"
          checks="ip-version" needs="{needs}" tags="enable refusal">
  <table>
    <row case="ipv6" what="IPv6 at a box without it" needs="!internal-ipv6|!external-ipv6"
         internal="$host6" external="$peer6"/>
    <row case="ipv4" what="IPv4 at a box without it" needs="!internal-ipv4|!external-ipv4"
         internal="$host4" external="$peer4"/>
    <row case="mixed" what="two IP versions without translation"
         needs="!protocol-translation !twice-nat" internal="$host6" external="$peer4"/>
  </table>
  <open/>
  <per internal="{internal}:5004" external="{external}:6000" expect="refusal"/>
</scenario>
