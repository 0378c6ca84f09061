<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" protocol="simco1" id="simco1/4.1/request-id"
          title="A reply has the RID of its request"
          checks="simco1-request-id">
  <table>
    <row case="zero" rid="0"/>
    <row case="one" rid="1"/>
    <row case="16-bits" rid="65535"/>
    <row case="17-bits" rid="65536"/>
    <row case="31-bits" rid="2147483647"/>
    <row case="32-bits" rid="4000000000"/>
    <row case="65-bits" rid="18446744073709551617"/>
  </table>
  <open/>
  <group rid="{rid}" lifetime="0" expect="any"/>
  <group lifetime="0"/>
</scenario>
