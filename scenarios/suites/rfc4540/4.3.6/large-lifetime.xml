<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/4.3.6/large-lifetime"
          title="Lifetime {lifetime} is read as an unsigned 32-bit number and capped"
          checks="lifetime-bounds" needs="{needs}" tags="lifetime">
  <table>
    <row case="reserved" type="prr" role="owner"/>
    <row case="enabled" type="per" role="owner"/>
    <row case="disabling" type="pdr" role="admin" needs="pdr"/>
  </table>
  <table>
    <row case="above-maximum" lifetime="$max-lifetime+1"/>
    <row case="above-16-bits" lifetime="0x00010000"/>
    <row case="high-bit" lifetime="0x80000000"/>
    <row case="all-ones" lifetime="0xffffffff"/>
  </table>
  <open role="{role}"/>
  <request type="{type}" name="r" internal="$host:5004" external="$peer:6000"
           lifetime="{lifetime}"/>
  <prs rule="r"/>
  <plc rule="r" lifetime="{lifetime}" expect="any"/>
  <prs rule="r"/>
</scenario>
