<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/4.3.2/challenge-size"
          title="A challenge of {octets} octets is answered" checks="se-challenge-answered sa-opens"
          tags="session format">
  <table>
    <row case="one" octets="1"/>
    <row case="odd" octets="7"/>
    <row case="aligned" octets="16"/>
    <row case="largest" octets="4096"/>
  </table>
  <open challenge="5a*{octets}"/>
  <prl expect="any"/>
</scenario>
