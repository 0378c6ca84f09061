<?xml version="1.0" encoding="UTF-8"?>
<scenario version="1" id="rfc4540/8.4/lifetime"
          title="PEA starts a lifetime of its own, within the same bounds"
          checks="lifetime-bounds status-lifetime" tags="lifetime">
  <table>
    <row case="shorter" lifetime="9"/>
    <row case="above-maximum" lifetime="$max-lifetime+1"/>
    <row case="all-ones" lifetime="0xffffffff"/>
  </table>
  <open/>
  <prr name="r" lifetime="50"/>
  <pea rule="r" internal="$host:5004" external="$peer:6000" lifetime="{lifetime}"/>
  <prs rule="r"/>
</scenario>
