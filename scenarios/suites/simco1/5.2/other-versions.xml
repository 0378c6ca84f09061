<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/5.2/other-versions"
          title="The version {version} gets 420 in each state, whatever the authentication"
          checks="simco1-version">
  <table>
    <row case="ten" version="SIMCO/10.0"/>
    <row case="other-name" version="OTHER/1.0"/>
  </table>
  <table>
    <row case="closed" state="closed"/>
    <row case="noauth" state="noauth"/>
    <row case="open" state="open"/>
  </table>
  <connect/>
  <hello if="{state}=noauth"/>
  <open if="{state}=open"/>
  <hello version="{version}" authentication="other" expect="420"/>
</scenario>
