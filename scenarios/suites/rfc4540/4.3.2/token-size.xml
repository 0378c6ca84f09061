<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/4.3.2/token-size"
          title="An SA with a token of {octets} octets is well formed" tags="session format">
  <table>
    <row case="odd" octets="7"/>
    <row case="largest" octets="4096"/>
  </table>
  <connect/>
  <se challenge="0102030405060708"/>
  <sa token="5a*{octets}" expect="any"/>
</scenario>
