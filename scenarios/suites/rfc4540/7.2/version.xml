<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/7.2/version"
          title="SE for version {version} is refused with the supported one"
          checks="se-version refusal-closes-connection" tags="session">
  <table>
    <row case="older" version="2.0"/>
    <row case="newer" version="4.0"/>
    <row case="minor" version="3.1"/>
    <row case="swapped" version="0.3"/>
    <row case="high-bit" version="131.0"/>
    <row case="with-challenge" version="4.0" challenge="01020304"/>
  </table>
  <connect/>
  <se version="{version}" challenge="{challenge}" expect="refusal"/>
  <closed/>
</scenario>
